import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { ALL_SETTINGS } from '../../src/settings/catalogue.ts';
import { BICEP, deployment } from '../support/bicep.ts';
import { closing } from '../support/parts.ts';
import { unpacked } from '../support/unpacked.ts';

const KEYWORDS = `Zed's, "Zed editor", C#`;
const QUERY = '#Azure OR "Azure Functions" \\';

const ROLES = {
  'b7e6dc6d-f1e8-4753-8033-0f276bb0955b': 'Storage Blob Data Owner',
  '0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3': 'Storage Table Data Contributor',
  '2b629674-e913-4c01-ae53-ef4638d8f975': 'Event Hubs Data Sender',
  'a638d3c7-ab3a-418d-83e6-5f17a39d4fde': 'Event Hubs Data Receiver',
  'a97b65f3-24c7-4388-baec-2e87135dc908': 'Cognitive Services User',
  '5e0bd9bd-7b93-4f28-af87-19fc36ad61bd': 'Cognitive Services OpenAI User',
  '4633458b-17de-408a-b874-0445c86b69e6': 'Key Vault Secrets User',
  '3913510d-42f4-4e42-8a64-420c390055eb': 'Monitoring Metrics Publisher',
};

const FORBIDDEN_SETTINGS =
  /^(FUNCTIONS_(WORKER|EXTENSION|MAX_HTTP)|WEBSITE_|SCM_DO_BUILD|ENABLE_ORYX_BUILD|TZ$|AzureWebJobsStorage$)/;
const FORBIDDEN_PROPERTIES =
  /"(linuxFxVersion|alwaysOn|ftpsState|use32BitWorkerProcess|functionAppScaleLimit|preWarmedInstanceCount|containerSize|vnetRouteAllEnabled)"/;

/** In place of what Azure fills in. Loading the app contacts none of them. */
const FROM_AZURE = {
  EVENTHUB_CONNECTION__fullyQualifiedNamespace: 'hub.invalid',
  EVENTHUB_CONSUMER_GROUP: 'analyze',
  LANGUAGE_ENDPOINT: 'https://language.invalid/',
  TABLES_CONNECTION__tableServiceUri: 'https://tables.invalid/',
  TWITTER_BEARER_TOKEN:
    '@Microsoft.KeyVault(SecretUri=https://vault.invalid/secrets/twitter-bearer-token/1)',
};

function grantsTo(template, isHolder) {
  return template
    .all('Authorization/roleAssignments')
    .filter(({ properties }) => isHolder(properties.principalId))
    .map(({ id, properties }) => {
      const scope = /(\w+)\/[\w-]+(?:', '|\/providers\/)Microsoft\.Authorization/.exec(id)[1];
      return `${ROLES[properties.roleDefinitionId.slice(-36)]} on ${scope}`;
    })
    .sort();
}

if (!BICEP)
  console.warn(
    'Left out: the tests of infra/, which need the Bicep compiler. `.ci/run` installs it.',
  );

describe.skipIf(!BICEP)('the compiled template', () => {
  let [usual, thrifty, free] = [];
  beforeAll(async () => {
    [usual, thrifty, free] = await Promise.all([
      deployment({
        TWITTER_BEARER_TOKEN: 'hush-token',
        ALERT_SLACK_URL: 'https://hush.invalid',
        TWITTER_QUERY: QUERY,
        MOODWIRE_KEYWORDS: KEYWORDS,
      }),
      deployment({ EVENTHUB_TIER: 'Basic', EVENTHUB_AUTO_INFLATE_UNITS: '5', LANGUAGE_TIER: 'F0' }),
      deployment({
        SCORER: 'embedded',
        AZURE_PRINCIPAL_ID: '',
        TOPIC: '',
        EVENTHUB_AUTO_INFLATE_UNITS: '5',
      }),
    ]);
  });

  test('evaluates whole, with thrifty defaults', () => {
    expect([usual, thrifty, free].flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
    expect(usual.one('EventHub/namespaces')).toMatchObject({
      sku: { name: 'Standard', capacity: 1 },
      properties: { isAutoInflateEnabled: false },
    });
    expect(usual.one('EventHub/namespaces/eventhubs').properties).toEqual({
      partitionCount: 10,
      messageRetentionInDays: 7,
    });
    expect(
      usual
        .all('EventHub/namespaces/eventhubs/consumergroups')
        .map(({ name }) => name.split('/')[2]),
    ).toEqual(['analyze', 'tail']);
    expect(usual.one('Web/serverfarms').sku.name).toBe('FC1');
    expect(usual.one('Web/sites').properties.functionAppConfig.runtime).toEqual({
      name: 'node',
      version: '24',
    });
    expect(readFileSync('azure.yaml', 'utf8')).toContain(
      `\n  ${usual.one('Web/sites').tags['azd-service-name']}:\n`,
    );
  });

  test('keeps to what Basic and F0 allow, and makes no Language account for the embedded scorer', () => {
    expect(thrifty.all('EventHub/namespaces/eventhubs/consumergroups')).toEqual([]);
    expect(thrifty.one('EventHub/namespaces/eventhubs').properties.messageRetentionInDays).toBe(1);
    expect(thrifty.one('EventHub/namespaces').properties.isAutoInflateEnabled).toBe(false);
    expect(thrifty.settings.LANGUAGE_DAILY_RECORDS).toBe('161');
    expect(free.one('EventHub/namespaces').properties).toMatchObject({
      isAutoInflateEnabled: true,
      maximumThroughputUnits: 5,
    });
    expect(free.all('CognitiveServices/accounts')).toEqual([]);
    expect([free.settings.SCORER, free.settings.LANGUAGE_ENDPOINT, free.settings.TOPIC]).toEqual([
      'embedded',
      undefined,
      undefined,
    ]);
  });

  test('supplies what the host and its triggers need, and nothing that Flex forbids', () => {
    for (const { settings, one } of [usual, thrifty, free]) {
      expect(settings).toMatchObject({
        AZURE_CLIENT_ID: 'from Azure',
        AzureFunctionsJobHost__logging__logLevel__default: 'Warning',
        AzureWebJobsStorage__credential: 'managedidentity',
        AzureWebJobsStorage__clientId: 'from Azure',
        AzureWebJobsStorage__blobServiceUri: 'from Azure',
        EVENTHUB_CONNECTION__credential: 'managedidentity',
        EVENTHUB_CONNECTION__clientId: 'from Azure',
        EVENTHUB_CONNECTION__fullyQualifiedNamespace: 'from Azure',
        EVENTHUB_CONSUMER_GROUP: 'from Azure',
        TABLES_CONNECTION__tableServiceUri: 'from Azure',
        APPLICATIONINSIGHTS_CONNECTION_STRING: 'from Azure',
        APPLICATIONINSIGHTS_AUTHENTICATION_STRING: 'from Azure',
      });
      expect(Object.keys(settings).filter((name) => FORBIDDEN_SETTINGS.test(name))).toEqual([]);
      expect(JSON.stringify(one('Web/sites'))).not.toMatch(FORBIDDEN_PROPERTIES);
    }
    expect(usual.settings.TWITTER_QUERY).toBe(QUERY);
    expect(usual.settings.MOODWIRE_KEYWORDS).toBe(KEYWORDS);
  });

  test('supplies each setting that is declared to come from it', () => {
    const offered = readFileSync('infra/main.bicepparam', 'utf8');
    const missing = Object.keys(ALL_SETTINGS)
      .filter((name) => ALL_SETTINGS[name].deploy === 'template')
      .filter((name) => !offered.includes(`'${name}'`) && !(name in usual.settings));
    expect(missing).toEqual([]);
  });

  test('gives the app and the deployer a role for each service that they call, and no more', () => {
    const shared = [
      'Cognitive Services User on accounts',
      'Event Hubs Data Receiver on eventhubs',
      'Event Hubs Data Sender on eventhubs',
      'Storage Table Data Contributor on storageAccounts',
    ];
    const appsOwn = [
      'Key Vault Secrets User on vaults',
      'Monitoring Metrics Publisher on components',
      'Storage Blob Data Owner on storageAccounts',
    ];
    expect(grantsTo(usual, (id) => id === 'deployer')).toEqual(shared);
    expect(grantsTo(usual, (id) => id.includes('identity'))).toEqual(
      [...shared, ...appsOwn].sort(),
    );
    expect(grantsTo(free, (id) => !id.includes('identity'))).toEqual([]);
  });

  test('has no Azure key, and keeps secrets in the vault', () => {
    expect(usual.one('Storage/storageAccounts').properties.allowSharedKeyAccess).toBe(false);
    expect(usual.one('EventHub/namespaces').properties.disableLocalAuth).toBe(true);
    expect(usual.one('CognitiveServices/accounts').properties).toMatchObject({
      disableLocalAuth: true,
      customSubDomainName: expect.any(String),
    });
    expect(usual.json).not.toMatch(/listKeys/i);
    expect([usual.secrets, free.secrets]).toEqual([
      ['alert-slack-url', 'twitter-bearer-token'],
      [],
    ]);
    expect(usual.expression).toContain('outputs.references');
    expect(usual.expression + JSON.stringify(usual.outputs)).not.toContain('hush');
    expect(usual.one('Web/sites').properties.keyVaultReferenceIdentity).toContain(
      'userAssignedIdentities',
    );
  });

  test("tells the commands which group is the deployed app's, and watches for silence", () => {
    expect(usual.outputs.EVENTHUB_HOST_GROUP).toContain('appGroup');
    expect(usual.outputs.AZURE_FUNCTION_APP_ID).toContain('outputs.id');
    expect(usual.outputs.EVENTHUB_CONSUMER_GROUP).toBeUndefined();
    expect(
      usual.all('Insights/scheduledQueryRules').map(({ properties }) => properties.windowSize),
    ).toEqual(['PT1H', 'P2D']);
  });

  test('the package loads with its settings, and registers every function', async () => {
    const { host } = await closing(unpacked({ ...usual.settings, ...FROM_AZURE }));
    expect(Object.keys(host.functions).sort()).toEqual([
      'analyze',
      'dashboard',
      'health',
      'poll',
      'query',
      'upkeep',
    ]);
    const { connection, eventHubName, consumerGroup } = host.functions.analyze.trigger;
    expect(usual.settings).toHaveProperty(`${connection}__fullyQualifiedNamespace`);
    expect([eventHubName, consumerGroup]).toEqual(['posts', 'analyze']);
  });
});

describe.skipIf(!BICEP)('with SCORER=llm, the template', () => {
  const listKinds = ({ all }) => all('CognitiveServices/accounts').map(({ kind }) => kind);

  test('deploys a model without keys, in place of the Language account', async () => {
    const made = await deployment({ SCORER: 'llm' });
    expect([made.diagnostics, listKinds(made)]).toEqual([[], ['AIServices']]);
    const account = made.one('CognitiveServices/accounts');
    expect(account).toMatchObject({
      location: 'eastus2',
      properties: { disableLocalAuth: true, customSubDomainName: account.name },
    });
    expect(made.one('CognitiveServices/accounts/deployments')).toMatchObject({
      name: `${account.name}/${made.settings.LLM_MODEL}`,
      sku: { name: 'GlobalStandard', capacity: 50 },
      properties: { model: { format: 'OpenAI', name: 'gpt-6-luna' } },
    });
    for (const holder of ['deployer', 'identity']) {
      const grants = grantsTo(made, (id) => id.includes(holder));
      expect(grants).toContain('Cognitive Services OpenAI User on accounts');
    }
    expect(made.settings.LLM_ENDPOINT).toBe('from Azure');
    expect(made.settings.LANGUAGE_ENDPOINT).toBeUndefined();
    expect(made.outputs.AZURE_LLM_ENDPOINT).toBe(made.outputs.LLM_ENDPOINT);
  });

  test('changes the model at a second `azd up`, which is given the outputs of the first', async () => {
    const again = await deployment({
      SCORER: 'llm',
      LLM_ENDPOINT: 'https://made.invalid/openai/v1',
      AZURE_LLM_ENDPOINT: 'https://made.invalid/openai/v1',
      LLM_MODEL: 'gpt-5.4-mini',
      AZURE_LLM_VERSION: '2026-03-17',
      AZURE_LLM_SKU: 'DataZoneStandard',
      AZURE_LLM_CAPACITY: '7',
      AZURE_LLM_LOCATION: 'swedencentral',
    });
    expect(again.one('CognitiveServices/accounts').location).toBe('swedencentral');
    expect(again.one('CognitiveServices/accounts/deployments')).toMatchObject({
      sku: { name: 'DataZoneStandard', capacity: 7 },
      properties: { model: { name: 'gpt-5.4-mini', version: '2026-03-17' } },
    });
  });

  test("makes no account for the user's own endpoint", async () => {
    const given = { LLM_ENDPOINT: 'https://own.invalid/v1', LLM_MODEL: 'mine' };
    const own = await deployment({ SCORER: 'llm', LLM_KEY: 'hush', ...given });
    expect([listKinds(own), own.secrets]).toEqual([[], ['llm-key']]);
    expect(own.settings).toMatchObject(given);
    expect(own.outputs).toMatchObject({ ...given, AZURE_LLM_ENDPOINT: '' });
  });
});
