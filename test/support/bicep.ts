import { execFile, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** The real compiler, if this machine has it. `.ci/run` always supplies one. */
export const BICEP =
  process.env.BICEP ?? (spawnSync('bicep', ['--version']).status === 0 ? 'bicep' : undefined);

/** What `azd up` would make with these `azd env` values: the compiled ARM JSON, evaluated as far as it can be offline. */
export async function deployment(values = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'moodwire-infra-'));
  cpSync('infra', folder, { recursive: true });
  const env = { PATH: process.env.PATH, HOME: folder, AZURE_PRINCIPAL_ID: 'deployer', ...values };
  const place = [
    '--subscription-id',
    '00000000-0000-0000-0000-000000000000',
    '--location',
    'eastus2',
  ];
  await promisify(execFile)(BICEP, ['snapshot', 'main.bicepparam', ...place], { cwd: folder, env });
  const json = readFileSync(join(folder, 'main.snapshot.json'), 'utf8');
  rmSync(folder, { recursive: true });

  const { predictedResources, outputs, diagnostics } = JSON.parse(json);
  const all = (type) =>
    predictedResources.filter((resource) => resource.type === `Microsoft.${type}`);
  const one = (type) => all(type)[0];
  const secrets = all('KeyVault/vaults/secrets').map(({ name }) => name.split('/')[1]);

  // What only Azure knows stays an expression.
  const expression = one('Web/sites').properties.siteConfig.appSettings;
  const settings = Object.fromEntries(
    [
      ...expression.matchAll(/createObject\('name', '(\w+)', 'value', (?:'((?:[^']|'')*)'\))?/g),
    ].map(([, name, value]) => [name, value?.replaceAll("''", "'") ?? 'from Azure']),
  );
  return { json, all, one, outputs, diagnostics, secrets, settings, expression };
}
