import { expect, test } from 'vitest';
import { freshTables } from '../support/azurite.ts';
import { closing } from '../support/parts.ts';
import { startServices } from '../support/services.ts';
import { startTableProxy } from '../support/table-proxy.ts';
import { addPosts } from '../support/twitter-context.ts';
import { unpacked } from '../support/unpacked.ts';

const hosted = (env) => closing(unpacked(env));

test("without a hub there is no `analyze`, and a poll writes to the host's own storage", async () => {
  const tables = await freshTables();
  const { user, host } = await hosted({
    AzureWebJobsStorage: tables,
    TEST_TEXTS: `${import.meta.dirname}/../../LICENSE`,
  });
  expect(host.functions.analyze).toBeUndefined();
  expect(host.functions.poll.trigger.schedule).toBe('0 */5 * * * *');
  expect((await host.timer('poll')).error).toBeUndefined();
  expect((await host.timer('upkeep')).error).toBeUndefined();
  expect((await user.run(['results'], { TABLES_CONNECTION: tables })).stdout).toContain(
    'MIT License',
  );
  expect(await (await host.http('health', '/api/health')).json()).toEqual({ ok: true });
});

test('`poll` publishes, and `analyze` takes binary batches and retries for ever', async () => {
  const { x, hub, settings } = await closing(startServices());
  const { user, host } = await hosted(settings);
  expect(host.functions.analyze).toMatchObject({
    trigger: {
      cardinality: 'many',
      dataType: 'binary',
      connection: 'EVENTHUB_CONNECTION',
      eventHubName: 'posts',
    },
    retryOptions: { maxRetryCount: -1 },
  });

  addPosts(x, 25, Date.now() - 600_000);
  await host.timer('poll');
  const plain = {
    body: 'This is great',
    sequenceNumber: 2 ** 33,
    enqueuedAt: '2026-12-21T10:00:00.000Z',
  };
  const { error, logs } = await host.hubBatch('analyze', [
    ...hub.events(),
    { body: Buffer.of(0xff) },
    plain,
  ]);
  expect(error).toBeUndefined();
  expect(logs.map(({ message }) => JSON.parse(message))).toMatchObject([
    { events: 27, stored: 26, deadLetters: 1 },
  ]);
  expect(await user.results('--topic', 'inbox')).toMatchObject([
    { text: plain.body, sequenceNumber: 2 ** 33, createdAt: plain.enqueuedAt },
  ]);
});

test('`analyze` throws when storage fails, so that the host sends the batch again', async () => {
  const proxy = await closing(startTableProxy(await freshTables()));
  const { settings } = await closing(startServices({ tables: proxy.connectionString }));
  const { host } = await hosted(settings);
  proxy.fault = () => 'forbidden';
  expect((await host.hubBatch('analyze', [{ body: 'Hello there' }])).error).toContain(
    'Table Storage',
  );
});

test('data needs the function key, and the anonymous functions serve none', async () => {
  const { host } = await hosted({
    AzureWebJobsStorage: await freshTables(),
    TEST_TEXTS: `${import.meta.dirname}/../../LICENSE`,
  });
  const levels = ['dashboard', 'health', 'query'].map(
    (name) => host.functions[name].trigger.authLevel,
  );
  expect(levels).toEqual(['anonymous', 'anonymous', 'function']);
  await host.timer('poll');
  expect(
    await (await host.http('query', '/api/export?format=jsonl&search=mit+license')).text(),
  ).toContain('MIT License');
  expect(await (await host.http('dashboard', '/')).text()).toContain('<title>Moodwire</title>');
  expect((await host.http('dashboard', '/api/export')).status).toBe(404);
});
