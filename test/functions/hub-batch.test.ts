import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { toBatch } from '../../src/functions/hub-batch.ts';
import { eventFormat } from '../../src/hub/format.ts';
import { tailHub } from '../../src/hub/tail.ts';
import { credential, testHub } from '../hub/fixtures.ts';

const body = Buffer.from('hello');
const eventWith = (metadata) => toBatch([body], metadata).events[0];
const long = (value) => ({ low: value | 0, high: Math.floor(value / 2 ** 32), unsigned: false });

afterEach(() => vi.unstubAllEnvs());

test("reads the host's shapes, and its times as UTC in any time zone", () => {
  vi.stubEnv('TZ', 'Asia/Kolkata');
  const batch = toBatch([body], {
    partitionContext: { partitionId: '3' },
    sequenceNumberArray: [{ low: -1, high: 1, unsigned: false }],
    offsetArray: [4096],
    enqueuedTimeUtcArray: ['2026-12-21T10:00:00.1239999'],
  });
  expect(batch).toEqual({
    partition: '3',
    events: [
      { body, sequenceNumber: 2 ** 33 - 1, offset: '4096', enqueuedAt: '2026-12-21T10:00:00.123Z' },
    ],
  });
});

test('a sequence number is the same as a Long, a number or a string', () => {
  const agrees = (value) =>
    [long(value), value, String(value)].every(
      (shape) => eventWith({ sequenceNumberArray: [shape] }).sequenceNumber === value,
    );
  fc.assert(fc.property(fc.maxSafeNat(), agrees), { seed: 1 });
});

test('the system properties fill in for missing arrays', () => {
  const systemPropertiesArray = [
    { sequenceNumber: 5, offset: '2:77', enqueuedTimeUtc: '2026-12-21T11:00:00+01:00' },
  ];
  expect(eventWith({ offsetArray: [-1], systemPropertiesArray })).toEqual({
    body,
    sequenceNumber: 5,
    offset: '2:77',
    enqueuedAt: '2026-12-21T10:00:00.000Z',
  });
});

test('what is unknown or out of step is left out', () => {
  const metadata = {
    offsetArray: [-1],
    sequenceNumberArray: [1, 2],
    enqueuedTimeUtcArray: ['0001-01-01T00:00:00'],
  };
  expect(toBatch([body], metadata)).toEqual({ events: [{ body }] });
  expect(toBatch(body, undefined)).toEqual({ events: [{ body }] });
  expect(toBatch(undefined, { triggerPartitionContext: { partitionId: 0 } })).toEqual({
    partition: '0',
    events: [],
  });
});

test('whatever arrives, each message becomes one event, which is a post or has a reason', () => {
  const anything = fc.anything({
    withBigInt: true,
    withTypedArray: true,
    withNullPrototype: true,
    withDate: true,
  });
  const keys = [
    'sequenceNumberArray',
    'offsetArray',
    'enqueuedTimeUtcArray',
    'systemPropertiesArray',
  ];
  const arrays = fc.dictionary(fc.constantFrom(...keys), fc.array(anything, { maxLength: 2 }));
  const metadata = fc.oneof(anything, arrays);

  fc.assert(
    fc.property(anything, metadata, (message, metadata) => {
      const { events } = toBatch([message, body], metadata);
      const [odd, plain] = events.map(eventFormat.decode);

      expect(events).toHaveLength(2);
      expect(odd.reason ?? odd.post.text).toMatch(/\S/);
      // Neither its neighbour nor the metadata spoils a good message.
      expect(plain.post).toMatchObject({ topic: 'inbox', text: 'hello' });
      expect(Date.parse(plain.post.createdAt)).toBeGreaterThanOrEqual(0);
    }),
    { seed: 2 },
  );
});

test('an event is the same post through the host as through the SDK', async () => {
  const hub = await testHub({ partitions: 1 });
  hub.append([body], { enqueuedAt: '2026-12-21T10:00:00.120Z' });
  const hosted = eventWith({
    sequenceNumberArray: [long(0)],
    enqueuedTimeUtcArray: ['2026-12-21T10:00:00.12'],
  });

  const tailed = [];
  for await (const event of tailHub(hub.settings, {
    credential,
    from: 'start',
    stop: new AbortController().signal,
  })) {
    tailed.push(eventFormat.decode(event).post);
    break;
  }

  const { id, createdAt } = eventFormat.decode(hosted).post;
  expect(tailed).toMatchObject([{ id, createdAt, text: 'hello' }]);
});
