import { EventHubConsumerClient } from '@azure/event-hubs';
import { expect, onTestFinished, test } from 'vitest';
import { tailHub } from '../../src/hub/tail.ts';
import { credential, testHub, textOf, texts } from './fixtures.ts';

async function tail(
  settings,
  { from = 'start', limit = Infinity, stop = new AbortController().signal } = {},
) {
  const lines = [];
  for await (const event of tailHub(settings, { credential, from, stop })) {
    if (lines.push(`${event.partition}: ${textOf(event)}`) === limit) break;
  }
  return lines;
}

const failure = (code, cure) => ({ problem: { code, cure: expect.stringContaining(cure) } });

test('reads every partition from the start', async () => {
  const hub = await testHub();
  for (const text of texts(4)) hub.append([text]);
  expect((await tail(hub.settings, { limit: 4 })).sort()).toEqual([
    '0: text 0',
    '1: text 1',
    '2: text 2',
    '3: text 3',
  ]);
});

test('hangs up when the caller breaks out early', async () => {
  const hub = await testHub({ partitions: 1 });
  hub.append(texts(1000));
  expect(await tail(hub.settings, { limit: 1 })).toEqual(['0: text 0']);
  await expect.poll(hub.connections).toBe(0);
});

test('from the end, shows only what is new', async () => {
  const hub = await testHub({ partitions: 2 });
  hub.append(['old']);
  const lines = tail(hub.settings, { from: 'end', limit: 2 });
  await expect.poll(hub.readers).toBe(2);
  for (const partition of ['0', '1']) hub.append(['new'], { partition });
  expect((await lines).sort()).toEqual(['0: new', '1: new']);
});

test('ends quietly on stop', async () => {
  const hub = await testHub();
  const stopping = new AbortController();
  const lines = tail(hub.settings, { stop: stopping.signal });
  await expect.poll(hub.readers).toBe(4);
  stopping.abort();
  expect(await lines).toEqual([]);
});

test('an exclusive reader locks it out of that group only', async () => {
  const hub = await testHub({ partitions: 1, consumerGroups: ['tail'] });
  hub.append(['hello']);
  const host = new EventHubConsumerClient('$Default', hub.connectionString, hub.name);
  onTestFinished(() => host.close());
  host.subscribe('0', { async processEvents() {}, async processError() {} }, { ownerLevel: 1 });
  await expect.poll(hub.readers).toBe(1);

  await expect(tail(hub.settings)).rejects.toMatchObject(
    failure('hub-locked', 'EVENTHUB_TAIL_GROUP'),
  );
  expect(await tail({ ...hub.settings, tailGroup: 'tail' }, { limit: 1 })).toEqual(['0: hello']);
});

test('says what is wrong instead of waiting', async () => {
  const hub = await testHub();
  const fails = (settings, ...how) =>
    expect(tail({ ...hub.settings, ...settings })).rejects.toMatchObject(failure(...how));

  await fails({ name: 'other' }, 'hub-not-found', 'EVENTHUB_NAME');
  await fails({ tailGroup: 'other' }, 'hub-not-found', 'EVENTHUB_TAIL_GROUP');
  await fails(
    { connection: { connectionString: hub.connectionStringFor('send') } },
    'hub-unauthorized',
    'Listen',
  );
  await hub.down();
  await fails({}, 'hub-unreachable', 'EVENTHUB_CONNECTION');
});
