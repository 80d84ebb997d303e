import { describe, expect, test } from 'vitest';
import { connectTables } from '../../src/storage/table/connect.ts';
import { Conflict, RejectedWrite, readAll } from '../../src/storage/table/table.ts';
import { collect } from '../../src/util/iterate.ts';
import { openTemporaryStore } from '../support/embedded.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { proxiedTables } from '../support/parts.ts';

const row = (rowKey, cells = {}) => ({ partitionKey: 'p', rowKey, ...cells });
const create = (...key) => ({ kind: 'create', row: row(...key) });

describe.each([
  ['Azurite', async () => (await proxiedTables()).open('things')],
  ['SQLite', async () => (await openTemporaryStore()).open('things')],
  ['memory', async () => memoryTables()('things')],
])('a table in %s', (_, open) => {
  test('reads as empty before it exists', async () => {
    const table = await open();
    expect(await table.get(row('a'))).toBeUndefined();
    expect(await readAll(table, {})).toEqual([]);
  });

  test('writes conditionally', async () => {
    const table = await open();
    const etag = await table.write(create('a', { n: 1, gone: true }));
    await expect(table.write(create('a'))).rejects.toThrow(Conflict);
    await table.write({ kind: 'replace', row: row('a', { n: 2 }), etag });
    await expect(table.write({ kind: 'replace', row: row('a', { n: 3 }), etag })).rejects.toThrow(
      Conflict,
    );
    await expect(
      table.transact([create('b'), { kind: 'replace', row: row('a'), etag }]),
    ).rejects.toThrow(Conflict);
    await table.remove(row('a'), etag);

    const [only, ...others] = await readAll(table, {});
    expect([only.n, only.gone, others]).toEqual([2, undefined, []]);
    await table.remove(row('a'), only.etag);
    expect(await table.get(row('a'))).toBeUndefined();
  });

  test('refuses what can never be stored', async () => {
    const table = await open();
    await expect(table.write(create('a', { text: 'x'.repeat(32_769) }))).rejects.toThrow(
      RejectedWrite,
    );
    await expect(
      table.transact([create('b'), create('c', { text: 'x'.repeat(32_769) })]),
    ).rejects.toThrow(RejectedWrite);
    expect(await readAll(table, {})).toEqual([]);
  });

  test('pages through a range in key order, and takes a value as a value', async () => {
    const table = await open();
    await table.transact(
      [...'edcba'].map((key) => create(key, { kind: key === 'c' ? "x' or kind ne '" : 'plain' })),
    );
    const keys = async (query) =>
      (await collect(table.pages(query))).map((page) => page.map((r) => r.rowKey).join(''));
    expect(await keys({ partition: 'p', from: 'b', to: 'e', pageSize: 3 })).toEqual(['bcd', 'e']);
    expect(await keys({ oneOf: ['e', 'a', 'z'], select: [] })).toEqual(['ae']);
    expect(await keys({ equal: { kind: "x' or kind ne '" } })).toEqual(['c']);
  });

  test('gives back each type of cell, and only the cells selected', async () => {
    const table = await open();
    const cells = {
      text: '1',
      empty: '',
      whole: -7,
      part: 0.1 + 0.2,
      no: false,
      big: 2n ** 62n + 1n,
      date: new Date(1e12 + 1),
    };
    await table.write(
      create('a', { ...cells, double: { type: 'Double', value: 1 }, none: undefined }),
    );
    const stored = await table.get(row('a'));
    expect(stored).toMatchObject({ ...cells, double: 1 });
    expect(stored).not.toHaveProperty('none');

    const [all] = await readAll(table, { select: Object.keys(cells) });
    expect(all).toMatchObject({ ...row('a'), ...cells, etag: stored.etag });
    const [some] = await readAll(table, { select: ['big', 'none'] });
    expect([some.big, some.text, some.none ?? undefined]).toEqual([
      cells.big,
      undefined,
      undefined,
    ]);
  });

  test.each([
    ['NUL', 'a\0b'],
    ['controls', '\t\r\n\u001b\u007f\u2028\ufeff'],
    ['JSON', '{"a": "\\u0000\\"}'],
    ['emoji', '👩🏽‍🚀 é e\u0301 שלום'],
    ['the most that fits', 'x'.repeat(32_768)],
  ])('keeps a text of %s', async (_, text) => {
    const table = await open();
    await table.write(create("é'語", { text }));
    expect((await table.get(row("é'語"))).text).toBe(text);
    expect(await readAll(table, { select: ['text'] })).toMatchObject([{ text }]);
  });

  test('pages across partitions', async () => {
    const table = await open();
    for (const partitionKey of 'rqp')
      await table.transact([...'cba'].map((key) => create(key, { partitionKey })));
    const keys = async (query) =>
      (await readAll(table, query)).map((r) => r.partitionKey + r.rowKey).join(' ');
    expect(await keys({ pageSize: 2 })).toBe('pa pb pc qa qb qc ra rb rc');
    expect(await keys({ from: 'b', to: 'b', pageSize: 1 })).toBe('pb qb rb');
    expect(await keys({ partition: 'q', from: 'b', pageSize: 1 })).toBe('qb qc');
  });

  test('takes 100 writes in a transaction, all or nothing', async () => {
    const table = await open();
    const creates = (count) => Array.from({ length: count }, (_, n) => create(`n${n}`));
    await expect(table.transact(creates(101))).rejects.toThrow(RejectedWrite);
    await table.transact(creates(100));
    await expect(table.transact([create('new'), create('n0')])).rejects.toThrow(Conflict);
    await expect(table.transact([create('new'), create('new')])).rejects.toThrow();
    const removals = ['n0', 'absent'].map((key) => ({ kind: 'delete', row: row(key) }));
    await expect(table.transact(removals)).rejects.toThrow();
    expect(await readAll(table, {})).toHaveLength(100);
  });
});

test.each(['busy', 'cut', 'hang'])('a request that meets "%s" is tried again', async (fault) => {
  const { proxy } = await proxiedTables();
  const table = connectTables(proxy, { timeoutMs: 2000, retries: 3 })('things');
  const faults = [fault];
  proxy.fault = () => faults.pop();
  await table.transact([create('a'), create('b')]);
  expect(await readAll(table, {})).toHaveLength(2);
});

test.each([
  ['busy', 'tables-unreachable'],
  ['forbidden', 'tables-unauthorized'],
])('lasting "%s" is reported as %s', async (fault, code) => {
  const { proxy, open } = await proxiedTables();
  proxy.fault = () => fault;
  await expect(open('things').get(row('a'))).rejects.toMatchObject({ problem: { code } });
  await expect(open('things').transact([create('a')])).rejects.toMatchObject({ problem: { code } });
});

test('a failed Entra sign-in is told from an outage', async () => {
  const credential = { getToken: () => Promise.reject(new Error('Please run az login')) };
  const table = connectTables({ url: 'https://127.0.0.1:1', credential })('things');
  await expect(table.get(row('a'))).rejects.toMatchObject({
    problem: { code: 'tables-unauthorized' },
  });
});
