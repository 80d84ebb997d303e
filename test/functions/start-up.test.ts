import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { invoker } from '../../src/functions/invocation.ts';
import { closing } from '../support/parts.ts';
import { unpacked } from '../support/unpacked.ts';

// Loading the app contacts none of these.
const STORAGE = { AzureWebJobsStorage: 'UseDevelopmentStorage=true' };
const HUB =
  'Endpoint=sb://127.0.0.1;SharedAccessKeyName=a;SharedAccessKey=hush;UseDevelopmentEmulator=true';
const FROM_AZD = `EVENTHUB_CONNECTION__fullyQualifiedNamespace="hub.invalid"
EVENTHUB_HOST_GROUP="analyze"
TABLES_CONNECTION__tableServiceUri="https://tables.invalid/"`;

const funcStart = (Values, dotEnv) =>
  closing(unpacked({}, { 'local.settings.json': JSON.stringify({ Values }), '.env': dotEnv }));

test.each([
  [
    STORAGE,
    FROM_AZD,
    /^EVENTHUB_CONNECTION__fullyQualifiedNamespace: set only in \.env.*Rename the file/,
  ],
  [
    { ...STORAGE, EVENTHUB_CONNECTION: '' },
    `EVENTHUB_CONNECTION=${HUB}`,
    /^EVENTHUB_CONNECTION: set only.*Move the/,
  ],
  [
    {},
    'AzureWebJobsStorage=UseDevelopmentStorage=true',
    /^AzureWebJobsStorage: set only in \.env.*timers/,
  ],
])('a connection that the host cannot see is refused (%#)', async (values, dotEnv, message) => {
  const error = await funcStart(values, dotEnv).catch((thrown) => thrown);
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain('hush');
});

test('.env still gives what the host does not read, and the trigger uses the hub that the host sees', async () => {
  const { host } = await funcStart(
    { ...STORAGE, EVENTHUB_CONNECTION: `${HUB};EntityPath=local` },
    `${FROM_AZD}\nPOLL_SCHEDULE=0 7 * * * *`,
  );
  expect(host.functions.poll.trigger.schedule).toBe('0 7 * * * *');
  expect(host.functions.analyze.trigger.eventHubName).toBe('local');
});

test('an app that failed to build is built again, and one that was built is shared', async () => {
  let builds = 0;
  const invoke = invoker(async () => {
    if (++builds === 1) throw new Error('Too many open files');
    return { build: builds };
  });
  const getApp = () => invoke({}, async (app) => app);
  await expect(getApp()).rejects.toThrow('Too many open files');
  expect([...(await Promise.all([getApp(), getApp()])), await getApp()]).toEqual(
    Array(3).fill({ build: 2 }),
  );
});

test('host.json sets no default log level, which would cancel `func start --verbose`', () => {
  const { logLevel } = JSON.parse(readFileSync('host.json', 'utf8')).logging;
  expect(logLevel).toEqual({ Function: 'Information', 'Host.Results': 'Information' });
});
