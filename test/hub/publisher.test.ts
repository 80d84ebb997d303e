import { expect, onTestFinished, test } from 'vitest';
import { eventFormat } from '../../src/hub/format.ts';
import { eventHubPublisher } from '../../src/hub/publisher.ts';
import { credential, post, testHub } from './fixtures.ts';

function publisherFor(hub, { timeoutMs, ...settings } = {}) {
  const publisher = eventHubPublisher({ ...hub.settings, ...settings }, { credential, timeoutMs });
  onTestFinished(publisher.close);
  return publisher;
}

const page = (first, count, fields) =>
  Array.from({ length: count }, (_, index) => post(first + index, fields));
const storedIds = (hub) => hub.events().map((event) => Number(eventFormat.decode(event).post.id));
const problemOf = (publishing) => publishing.catch((failure) => failure.problem);

test('pages stay together, spread over the partitions, and a repeat joins its original', async () => {
  const hub = await testHub();
  const publisher = publisherFor(hub);
  const pages = Array.from({ length: 20 }, (_, index) => page(index * 10, 10));
  await Promise.all([...pages, [], pages[3]].map(publisher.publish));

  expect(hub.sends.map((send) => send.count)).toEqual(Array(21).fill(10));
  expect(new Set(hub.events().map((event) => event.partition)).size).toBe(4);
  const copies = hub.events().filter((event) => event.body.equals(eventFormat.encode(post(30))));
  expect(copies.map((event) => event.partition)).toEqual([
    copies[0].partition,
    copies[0].partition,
  ]);
  expect(hub.connections()).toBe(1);
});

test('a large page is split, and a retry repeats no acknowledged batch', async () => {
  const hub = await testHub();
  hub.fault = () => (hub.sends.length === 2 ? 'refuse' : undefined);
  await publisherFor(hub).publish(page(0, 20, { text: 'x'.repeat(30_000) }));

  expect(hub.sends.map((send) => send.count)).toEqual([8, 8, 8, 4]);
  expect(storedIds(hub)).toEqual([...Array(20).keys()]);
});

test('a send whose acknowledgement was lost is sent again', async () => {
  const hub = await testHub();
  hub.fail('drop');
  await publisherFor(hub).publish(page(1, 2));
  expect(storedIds(hub)).toEqual([1, 2, 1, 2]);
});

test('a send that hangs is tried on a fresh connection', async () => {
  const hub = await testHub();
  hub.fail('hang');
  await publisherFor(hub, { timeoutMs: 3000 }).publish([post(1)]);
  expect(storedIds(hub)).toEqual([1]);
});

test('it fails while the hub is down, and works once it is back', async () => {
  const hub = await testHub({ partitions: 1 });
  const publisher = publisherFor(hub);
  await publisher.publish([post(1)]);
  await hub.down();
  expect(await problemOf(publisher.publish([post(2)]))).toMatchObject({
    code: 'hub-unreachable',
    cure: expect.stringContaining('EVENTHUB_CONNECTION'),
  });
  await hub.up();
  await publisher.publish([post(3)]);
  expect(storedIds(hub)).toEqual([1, 3]);
});

test('a black hole fails every waiting page at its deadline', async () => {
  const hub = await testHub();
  hub.freeze();
  const publisher = publisherFor(hub, { timeoutMs: 200 });
  const problems = await Promise.all([1, 2].map((id) => problemOf(publisher.publish([post(id)]))));
  expect(problems.map((problem) => problem.code)).toEqual(['hub-unreachable', 'hub-unreachable']);
});

test('closing fails the page in flight', async () => {
  const hub = await testHub({ fault: () => 'hang' });
  const publisher = publisherFor(hub);
  const publishing = problemOf(publisher.publish([post(1)]));
  await expect.poll(() => hub.sends.length).toBe(1);
  await publisher.close();
  expect((await publishing).code).toBe('hub-closed');
});

const using = (connectionString) => ({ connection: { connectionString } });

test.each([
  [
    'hub-unauthorized',
    'EVENTHUB_CONNECTION',
    (hub) => using(hub.connectionStringFor('both', 'wrong-secret')),
  ],
  ['hub-unauthorized', 'Send right', (hub) => using(hub.connectionStringFor('listen'))],
  ['hub-not-found', 'EVENTHUB_NAME', () => ({ name: 'other' })],
  [
    'hub-bad-connection',
    'shared access policies',
    (hub) => using(`${hub.connectionString};EntityPath=other`),
  ],
  ['hub-sign-in', 'az login', (hub) => ({ connection: { namespace: `127.0.0.1:${hub.port}` } })],
])('%s is cured by "%s", and shows no key', async (code, cure, settings) => {
  const hub = await testHub();
  const problem = await problemOf(publisherFor(hub, settings(hub)).publish([post(1)]));
  expect(problem).toMatchObject({ code, cure: expect.stringContaining(cure) });
  expect(JSON.stringify(problem)).not.toContain('secret');
  expect(hub.events()).toEqual([]);
});

test('a post that fits no batch is refused', async () => {
  const hub = await testHub({ maxMessageSize: 1024 });
  const publishing = publisherFor(hub).publish([post(1, { text: 'x'.repeat(2000) })]);
  expect((await problemOf(publishing)).code).toBe('hub-too-large');
});
