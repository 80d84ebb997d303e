import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TOPIC_NAME } from '../../src/domain/post.ts';
import { eventFormat } from '../../src/hub/format.ts';
import { SOURCE_NAMES } from '../../src/sources/registry.ts';
import { post, textOf } from './fixtures.ts';

const delivery = { offset: '512', sequenceNumber: 7, enqueuedAt: '2026-12-21T10:05:00.123Z' };
const decode = (body, fields = {}) =>
  eventFormat.decode({ ...delivery, ...fields, body: Buffer.from(body) });
const event = (fields) => JSON.stringify({ v: 1, ...post(1), ...fields });

test('a post is written as documented, without its delivery', () => {
  expect(textOf({ body: eventFormat.encode(post(1, { language: 'en', delivery })) })).toBe(
    '{"v":1,"topic":"azure","source":"twitter","id":"1","text":"Post 1 🎉","createdAt":"2026-12-21T10:00:00.000Z","language":"en"}',
  );
});

test('every post comes back as it went in', () => {
  const small = fc.string({ minLength: 1, maxLength: 30 });
  const posts = fc.record(
    {
      topic: fc.stringMatching(TOPIC_NAME),
      source: fc.constantFrom(...SOURCE_NAMES),
      id: small,
      text: fc.oneof(fc.string({ unit: 'binary' }), fc.constant('half a pair \ud83c')),
      createdAt: fc
        .integer({ min: 0, max: Date.UTC(10_000, 0) - 1 })
        .map((time) => new Date(time).toISOString()),
      language: small,
      url: small,
      authorId: small,
      version: small,
    },
    { requiredKeys: ['topic', 'source', 'id', 'text', 'createdAt'] },
  );
  const comesBack = (sent) =>
    void expect(decode(eventFormat.encode(sent))).toEqual({ post: { ...sent, delivery } });
  fc.assert(fc.property(posts, comesBack), { seed: 1 });
});

test('any body gives a post or a reason', () => {
  const bodies = fc.oneof(fc.uint8Array(), fc.json(), fc.string({ unit: 'binary' }));
  const hasOutcome = (body) => ['post', 'reason'].includes(Object.keys(decode(body)).join());
  fc.assert(fc.property(bodies, hasOutcome), { seed: 2, numRuns: 500 });
});

test('offsets, nulls, unknown keys and a byte order mark are tolerated', () => {
  const body = `\ufeff${event({ createdAt: '2026-12-21T15:30:00.0000000+05:30', url: null, likes: 3 })}`;
  expect(decode(body)).toEqual({ post: { ...post(1), delivery } });
});

test.each([
  ['hello', 'hello'],
  ['{not json', '{not json'],
  ['123', '123'],
  ['true', 'true'],
  ['null', 'null'],
  ['[1]', '[1]'],
  ['"say \\"hi\\""', 'say "hi"'],
  ['\ufeffhello', 'hello'],
])('%j is text', (body, text) => {
  expect(decode(body).post).toMatchObject({
    topic: 'inbox',
    source: 'hub',
    text,
    createdAt: delivery.enqueuedAt,
  });
});

test("a text's id follows its time, sequence number and body, and nothing else", () => {
  const id = (body, fields) => decode(body, fields).post.id;
  expect(id('a', { offset: undefined, enqueuedAt: '2026-12-21T10:05:00.1230000Z' })).toBe(id('a'));
  const others = [
    id('b'),
    id('a', { sequenceNumber: 8 }),
    id('a', { enqueuedAt: '2026-12-21T10:05:00.124Z' }),
  ];
  expect(others).not.toContain(id('a'));
});

test('text with no enqueued time is dated now', () => {
  const before = new Date().toISOString();
  expect(decode('hello', { enqueuedAt: undefined }).post.createdAt >= before).toBe(true);
});

test.each([
  ['empty or blank', ''],
  ['empty or blank', ' \r\n'],
  ['empty or blank', '" "'],
  ['not UTF-8', [0xff, 0xfe, 0x41]],
  ['v must be 1', event({ v: 2 })],
  ['topic must be 1 to 40', event({ topic: 'Private words' })],
  ['source must be one of twitter', event({ source: 'Private words' })],
  ['id must be a string', event({ id: 1899 })],
  ['id must not be empty', event({ id: '' })],
  ['text must be a string', event({ text: undefined })],
  ['url must be a string of at most 2048', event({ url: 'Private'.repeat(300) })],
  ['createdAt must be an ISO', event({ createdAt: '2026-02-30T10:00:00Z' })],
  ['createdAt must be an ISO', event({ createdAt: '2026-12-21T10:00:00' })],
  ['years 1970 to 9999', event({ createdAt: '1969-12-31T23:59:59Z' })],
  ['years 1970 to 9999', event({ createdAt: '9999-12-31T23:59:59-01:00' })],
])('a reason says "%s" and quotes nothing', (cause, body) => {
  const { reason } = decode(body);
  expect(reason).toContain(cause);
  expect(reason).not.toMatch(/Private|Post 1/);
});

test('deep and large bodies are read', () => {
  expect(decode(`${'{"text":'.repeat(100_000)}1${'}'.repeat(100_000)}`).reason).toContain(
    'text must be a string',
  );
  expect(decode('['.repeat(2 ** 20)).post.text).toHaveLength(2 ** 20);
});
