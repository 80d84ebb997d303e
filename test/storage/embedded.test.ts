import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COLUMNS } from '../../src/domain/result.ts';
import { openEmbeddedStore } from '../../src/storage/embedded/open.ts';
import { toRow } from '../../src/storage/stores/result-row.ts';
import { collect } from '../../src/util/iterate.ts';
import { openTemporaryStore, temporaryFolder } from '../support/embedded.ts';
import { memoryTables } from '../support/memory-tables.ts';

function startWriter(folder, times) {
  const args = ['--import', 'tsx', 'test/storage/embedded-writer.ts', folder, String(times)];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const acknowledged = [];
  child.stdout.on('data', (lines) =>
    acknowledged.push(...String(lines).trim().split('\n').map(Number)),
  );
  return { child, acknowledged, done: once(child, 'close') };
}

async function readCounter(folder) {
  const store = await openTemporaryStore(folder);
  return (await store.open('things').get({ partitionKey: 'p', rowKey: 'counter' })).count;
}

test('a write that was acknowledged survives SIGKILL', async () => {
  const folder = temporaryFolder();
  const { child, acknowledged, done } = startWriter(folder, Infinity);
  child.stdout.on('data', () => acknowledged.length >= 200 && child.kill('SIGKILL'));
  expect(await done).toEqual([null, 'SIGKILL']);
  expect((await readCounter(folder)) - acknowledged.at(-1)).toBeOneOf([0, 1]);
});

test('processes that start side by side in a new folder lose no update', async () => {
  const folder = temporaryFolder();
  const writers = Array.from({ length: 4 }, () => startWriter(folder, 150));
  expect(await Promise.all(writers.map(({ done }) => done))).toEqual(Array(4).fill([0, null]));
  expect(readdirSync(folder).filter((name) => !/-(wal|shm)$/.test(name))).toEqual(['moodwire.db']);
  expect(await readCounter(folder)).toBe(600);
});

test('a closed store refuses work', async () => {
  const store = await openEmbeddedStore(temporaryFolder());
  await store.close();
  await expect(store.open('things').remove({ partitionKey: 'p', rowKey: 'a' })).rejects.toThrow(
    'closed',
  );
});

test('the view `results` has the columns of the table', async () => {
  const { open, database } = await openTemporaryStore();
  const result = {
    topic: 'tea',
    source: 'test',
    postId: '007',
    createdAt: '2026-12-21T10:00:00.000Z',
    text: 'Say "tea"',
    score: 0.25,
    sequenceNumber: 12,
  };
  await open('results').write({ kind: 'create', row: toRow(result) });
  await open('rollups').write({ kind: 'create', row: toRow(result) });
  const ask = (text) => database.attempt((sql) => sql.all(text));
  expect((await ask("SELECT name FROM pragma_table_info('results')")).flat()).toEqual([
    'PartitionKey',
    'RowKey',
    'Timestamp',
    ...COLUMNS,
  ]);
  expect(await ask(`SELECT ${Object.keys(result)} FROM results`)).toEqual([Object.values(result)]);
});

test('any writes and queries have the same outcomes as in the memory table', async () => {
  const store = await openTemporaryStore();
  const optional = (value) => fc.option(value, { nil: undefined });
  const partition = fc.constantFrom('p', 'p_', 'q');
  const key = fc.constantFrom('', '1', '10', 'A', 'a', "a'", 'a%', 'é');
  const tag = fc.constantFrom('', 'x', 'X', '1', 'x\0y', 'x\0z', '"x"', 'null');
  const cell = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.integer(),
    fc.boolean(),
    fc.bigInt(),
    fc.date({ noInvalidDate: true }),
  );
  const write = fc.record({
    kind: fc.constantFrom('create', 'upsert', 'upsert', 'replace', 'delete'),
    row: fc.record({ rowKey: key, tag: optional(tag), cell: optional(cell) }),
  });
  const query = fc.record({
    partition: optional(partition),
    from: fc.oneof(fc.constant(undefined), key),
    to: fc.oneof(fc.constant(undefined), key),
    oneOf: fc.oneof(fc.constant(undefined), fc.array(key, { minLength: 1 })),
    equal: fc.record({ tag: fc.oneof(fc.constant(undefined), tag) }),
    select: optional(fc.subarray(['tag', 'cell', 'absent'])),
    pageSize: fc.integer({ min: 1, max: 4 }),
  });

  async function play(table, transactions, queries) {
    const outcomes = [];
    for (const [partitionKey, drafts] of transactions) {
      const writes = [];
      for (const { kind, row } of drafts) {
        const whole = { ...row, partitionKey };
        writes.push({ kind, row: whole, etag: (await table.get(whole))?.etag ?? 'stale' });
      }
      outcomes.push(await table.transact(writes).catch((error) => error.constructor.name));
    }
    for (const one of [{}, ...queries]) {
      const pages = await collect(table.pages(one));
      outcomes.push(pages.map((page) => page.map(({ etag: _, ...row }) => row)));
    }
    return outcomes;
  }

  let tables = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(partition, fc.array(write, { minLength: 1, maxLength: 3 })), {
        minLength: 15,
        maxLength: 30,
      }),
      fc.array(query, { minLength: 20 }),
      async (...steps) => {
        expect(await play(store.open(`t${tables++}`), ...steps)).toEqual(
          await play(memoryTables()('t'), ...steps),
        );
      },
    ),
    { seed: 1, numRuns: 60, endOnFailure: true },
  );
});
