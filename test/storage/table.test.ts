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
