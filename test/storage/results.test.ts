import { TableClient } from '@azure/data-tables';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toResult } from '../../src/domain/result.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { buildPostKey } from '../../src/storage/stores/keys.ts';
import { lookUp } from '../../src/storage/table/lookup.ts';
import { collect } from '../../src/util/iterate.ts';
import { memoryTables } from '../support/memory-tables.ts';
import {
  contextOn,
  countingScorer,
  NOON,
  post,
  posts,
  proxiedTables,
  scored,
  stored,
} from '../support/parts.ts';

const at = (time) => ({ createdAt: new Date(time).toISOString() });

test('a row has the documented keys, columns and types', async () => {
  const { open, proxy } = await proxiedTables();
  const aspects = [{ target: 'support', sentiment: 'negative', opinions: ['slow'] }];
  const context = contextOn(open, { scorer: countingScorer(() => scored({ aspects })) });
  const delivery = { offset: '4096', sequenceNumber: 7, enqueuedAt: '2026-12-21T11:59:30.000Z' };
  const wire = [];
  proxy.fault = ({ body }) => void wire.push(body);
  await analyze(context, [
    post(1, { version: '2', url: 'https://x.com/i/status/1', authorId: '9', delivery }),
  ]);

  const client = TableClient.fromConnectionString(proxy.connectionString, 'results', {
    allowInsecureConnection: true,
  });
  const [{ etag, timestamp, ...row }, ...others] = await collect(client.listEntities());
  expect(others).toEqual([]);
  expect(row).toEqual({
    partitionKey: 'azure_2026-12-21',
    phrases: '',
    rowKey: '251604446459998_twitter_1',
    topic: 'azure',
    source: 'twitter',
    postId: '1',
    version: '2',
    url: 'https://x.com/i/status/1',
    authorId: '9',
    text: 'post number 1',
    createdAt: new Date('2026-12-21T11:59:00.001Z'),
    scoredAt: new Date(NOON),
    enqueuedAt: new Date(delivery.enqueuedAt),
    language: 'en',
    status: 'scored',
    sentiment: 'positive',
    score: 1,
    positive: 1,
    neutral: 0,
    negative: 0,
    aspects: JSON.stringify(aspects),
    scorer: 'azure',
    modelVersion: 'test',
    offset: '4096',
    sequenceNumber: 7n,
    schemaVersion: 1,
  });
  // Azurite reads a whole Double back as Int32, so only the request shows the type.
  for (const column of ['score', 'positive', 'neutral', 'negative']) {
    expect(wire.join()).toContain(`"${column}@odata.type":"Edm.Double"`);
  }
});

test('odd texts and ids are stored intact beside ordinary ones', async () => {
  const context = contextOn((await proxiedTables()).open);
  const odd = [
    'a\u2028b',
    '100% {"a":1} \\ \'',
    '--batch_1\r\nDELETE http://x HTTP/1.1',
    '\0\x1b',
    '😀'.repeat(16_384),
    '',
  ];
  const batch = [
    ...odd.map((text, n) => post(n, { text })),
    ...['a/b#c?', "o'k", 'é'.repeat(600)].map((id) => post(id)),
  ];
  await analyze(context, batch);
  const pairs = (rows) => rows.map((row) => [row.postId ?? row.id, row.text]).sort();
  expect(pairs(await stored(context))).toEqual(pairs(batch));
});

test('a batch too large for one transaction is split', async () => {
  const context = contextOn((await proxiedTables()).open);
  await analyze(context, [
    ...posts(150),
    ...posts(60, { topic: 'long', text: '字'.repeat(30_000) }),
  ]);
  expect(await stored(context)).toHaveLength(210);
});

test('a writer that lost the race does not undo a higher version', async () => {
  const { store } = contextOn((await proxiedTables()).open);
  const change = (id, version) => ({
    result: toResult(post(id, { version }), scored(), 'azure', at(NOON).createdAt),
  });
  await store.results.save([change(1, '10'), change(2, '10')]);
  const { saved } = await store.results.save([change(1, '9'), change(2, '11'), change(3, '1')]);
  expect(saved.map((result) => result.postId)).toEqual(['2', '3']);
  expect((await stored({ store })).map((result) => result.version)).toEqual(['1', '11', '10']);
});

test('listing is newest first across days and topics, and `to` is exclusive', async () => {
  const context = contextOn((await proxiedTables()).open);
  await analyze(context, [
    post('a', { ...at('2015-02-24T23:59:59.999Z'), topic: 'b' }),
    post('b', { ...at('2026-12-20T00:00:00Z'), topic: 'a', text: 'Ça MARCHE' }),
    post('c', { ...at('2026-12-20T01:00:00Z'), topic: 'a-b', source: 'import' }),
    post('d', { ...at('2026-12-20T02:00:00Z'), topic: 'a' }),
  ]);
  const ids = async (filter) =>
    (await stored(context, filter)).map((result) => result.postId).join('');
  expect(await ids({})).toBe('dcba');
  expect(await ids({ topic: 'a' })).toBe('db');
  expect(await ids({ from: '2026-12-20T00:00:00.000Z', to: '2026-12-20T02:00:00.000Z' })).toBe(
    'cb',
  );
  expect(await ids({ source: 'import' })).toBe('c');
  expect(await ids({ search: 'ça marche' })).toBe('b');
  expect(await ids({ sentiment: 'negative' })).toBe('');
});

test('keys are legal, and sort newest first', () => {
  const anyPost = fc
    .tuple(
      fc.string({ unit: 'binary', size: 'large' }),
      fc.date({ min: new Date(0), max: new Date('9999-12-31'), noInvalidDate: true }),
    )
    .map(([id, time]) => post(id, at(time)));
  fc.assert(
    fc.property(anyPost, anyPost, (a, b) => {
      expect(buildPostKey(a).rowKey).toMatch(/^[\w.=-]{1,512}$/);
      if (a.createdAt !== b.createdAt)
        expect(buildPostKey(a).rowKey < buildPostKey(b).rowKey).toBe(a.createdAt > b.createdAt);
    }),
    { seed: 1 },
  );
});

test('a look-up finds exactly the keys that exist, however thinly they lie', async () => {
  const keys = (most) => fc.uniqueArray(fc.nat(999), { maxLength: most, size: 'max' });
  const key = (n) => ({ partitionKey: 'p', rowKey: String(n).padStart(3, '0') });
  await fc.assert(
    fc.asyncProperty(keys(900), keys(80), async (present, wanted) => {
      const table = memoryTables()('things');
      for (const n of present) await table.write({ kind: 'create', row: key(n) });
      const found = await lookUp(table, wanted.map(key));
      expect(found.map((row) => Number(row.rowKey)).sort()).toEqual(
        wanted.filter((n) => present.includes(n)).sort(),
      );
    }),
    { seed: 1, numRuns: 40 },
  );
});
