import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writePackage } from '../../scripts/package.ts';
import { workspace } from '../support/cli.ts';
import { closing } from '../support/parts.ts';
import { startServices } from '../support/services.ts';
import { unpacked } from '../support/unpacked.ts';

test('the package is the bundle and little else, under 15 MB', () => {
  const files = readdirSync('dist/package', { recursive: true }).map((file) =>
    file.replace('\\', '/'),
  );
  const others = files.filter(
    (file) => !/^dist(\/[\w.-]+-\w{8}\.\w+)?$|^dist\/dashboard|^topics\.json$/.test(file),
  );
  expect(others.sort()).toEqual(['dist/functions.js', 'host.json', 'package.json']);
  expect(
    files.reduce((sum, file) => sum + statSync(join('dist/package', file)).size, 0),
  ).toBeLessThan(15e6);
});

test('it has no SQLite', () => {
  const scripts = readdirSync('dist/package/dist').filter((file) => file.endsWith('.js'));
  expect(scripts).toContain('functions.js');
  for (const file of ['package.json', ...scripts.map((script) => `dist/${script}`)])
    expect(/sqlite|libsql/i.test(readFileSync(join('dist/package', file), 'utf8')), file).toBe(
      false,
    );
});

test("it carries the user's topics, and under azd a bad setting fails the build", async () => {
  const topics = '{ "topics": [{ "name": "a", "twitter": "\\"b c\\"" }] }';
  const { folder } = await closing(workspace({}, { 'mine.json': topics, '.env': 'SECRET=1' }));
  const to = join(folder, 'package');
  const build = (env) =>
    writePackage(
      { outputs: {} },
      { folder, to, env: { AZURE_ENV_NAME: 'a', SCORER: 'azure', ...env } },
    );
  await build({ MOODWIRE_TOPICS: 'mine.json' });
  expect(readdirSync(to).sort()).toEqual(['dist', 'host.json', 'package.json', 'topics.json']);
  expect(readFileSync(join(to, 'topics.json'), 'utf8')).toBe(topics);
  await build({});
  expect(readdirSync(to)).not.toContain('topics.json');
  await expect(build({ POLL_SCHEDULE: 'often' })).rejects.toThrow('POLL_SCHEDULE');

  await build({ SCORER: 'llm' });
  await expect(build({ SCORER: 'llm', LLM_KEY: 'hush' })).rejects.toThrow('takes no key');
  const own = { SCORER: 'llm', LLM_ENDPOINT: 'https://own.invalid/v1' };
  await expect(build(own)).rejects.toThrow('LLM_MODEL');
});

test('with no X keys and the embedded scorer it runs the demo', async () => {
  const { settings, hub } = await closing(startServices());
  const { host, user } = await closing(
    unpacked({ ...settings, TWITTER_BEARER_TOKEN: '', SCORER: 'embedded' }),
  );
  await host.timer('poll');
  await host.hubBatch('analyze', [
    ...hub.events().slice(0, 9),
    { body: 'What a wonderful day this has been' },
  ]);
  expect(await user.results()).toMatchObject(
    Array(10).fill({ status: 'scored', scorer: 'embedded' }),
  );
});

test('an unresolved Key Vault reference is reported as one, and not sent to X', async () => {
  const { settings, x } = await closing(startServices());
  const reference = '@Microsoft.KeyVault(VaultName=kv;SecretName=token)';
  const { host, user } = await closing(unpacked({ ...settings, TWITTER_BEARER_TOKEN: reference }));
  const complaint = 'TWITTER_BEARER_TOKEN: the Key Vault reference was not resolved';
  expect((await host.timer('poll')).logs).toMatchObject([
    { level: 'warning', message: expect.stringContaining(complaint) },
  ]);
  expect(await user.run(['poll'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(complaint),
  });
  expect(x.counters.requests).toBe(0);
});
