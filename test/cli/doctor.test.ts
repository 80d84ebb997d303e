import { expect, test } from 'vitest';
import { workspace } from '../support/cli.ts';
import { closing } from '../support/parts.ts';
import { startServices } from '../support/services.ts';
import { startTableProxy } from '../support/table-proxy.ts';
import { addPosts } from '../support/twitter-context.ts';

test('when all is well it says so, and spends nothing', async () => {
  const { x, hub, language, settings } = await closing(startServices());
  addPosts(x, 20, Date.now() - 3_600_000);
  const { stdout, status } = await (await closing(workspace(settings))).run(['doctor']);
  expect([status, stdout.match(/^ok /gm).length]).toEqual([0, 5]);
  expect([x.counters.posts, language.counters.records, hub.events().length]).toEqual([0, 0, 0]);
  expect([x.counters.requests, language.counters.requests]).toEqual([1, 1]);
});

test('it names every failure with its cure, and no secret', async () => {
  const { x, hub, settings } = await closing(startServices());
  const tables = await closing(startTableProxy(settings.TABLES_CONNECTION));
  tables.fault = () => 'forbidden';
  x.fail('credits-depleted');
  const broken = {
    EVENTHUB_CONNECTION: hub.connectionStringFor('listen'),
    LANGUAGE_KEY: 'hush-key',
    TABLES_CONNECTION: tables.connectionString,
  };
  const user = await closing(workspace(settings));
  const { stdout, stderr, status } = await user.run(['doctor'], broken);
  expect([status, stdout.match(/^FAILED /gm).length]).toEqual([1, 4]);
  for (const cure of ['Buy credit', 'Send right', 'LANGUAGE_KEY', 'TABLES_CONNECTION'])
    expect(stdout).toContain(cure);
  expect(stdout + stderr).not.toContain('hush');

  const sendOnly = await user.run(['doctor'], {
    EVENTHUB_CONNECTION: hub.connectionStringFor('send'),
  });
  expect(sendOnly.stdout).toMatch(/FAILED +Event hub: receive\n.*\n.*Listen right/);
});

test("with a deployment's values, no command reads the deployed app's group", async () => {
  const { x, hub, settings } = await closing(startServices());
  addPosts(x, 3, Date.now() - 600_000);
  // As `azd env get-values` writes them for the Basic tier.
  const dotEnv =
    'EVENTHUB_HOST_GROUP="\\$Default"\nEVENTHUB_TAIL_GROUP="\\$Default"\nTWITTER_QUERY="#Azure OR \\"a b\\""\n';
  const user = await closing(workspace(settings, { '.env': dotEnv }));

  expect(await user.run(['tail'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Basic tier'),
  });
  expect(await user.run(['doctor'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('not tried'),
  });
  const service = await user.start();
  await expect.poll(() => service.stderr).toContain('"event":"poll"');
  expect([hub.events().length, hub.readers(), hub.delivered()]).toEqual([3, 0, 0]);
  expect(x.requests.at(-1).query).toBe('(#Azure OR "a b") -is:retweet lang:en');
});
