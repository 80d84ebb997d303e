import { request } from 'node:http';
import { createRequire } from 'node:module';
import { AzureNamedKeyCredential, generateTableSas, TableClient } from '@azure/data-tables';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { loadAzurite } from '../../src/storage/embedded/endpoint/azurite.ts';
import { serveTables } from '../../src/storage/embedded/endpoint/server.ts';
import { findChore } from '../../src/storage/embedded/erasure.ts';
import { diskFull } from '../../src/storage/embedded/failures.ts';
import { collect } from '../../src/util/iterate.ts';
import { openTemporaryStore } from '../support/embedded.ts';
import { connectToEndpoint, INSECURE } from '../support/table-endpoint.ts';

const KEY = { partitionKey: 'p', rowKey: 'r' };

/** The endpoint over a new store, with a watch on what it asks of SQLite. */
async function serve() {
  const store = await openTemporaryStore();
  const watch = { rowsRead: 0, largestRead: 0, beforeWrite: async () => {} };
  const counting = (sql) => ({
    ...sql,
    all(text, ...parameters) {
      const rows = sql.all(text, ...parameters);
      if (text.includes('cells')) watch.rowsRead += rows.length;
      watch.largestRead = Math.max(watch.largestRead, rows.length);
      return rows;
    },
  });
  const { url, close } = await serveTables(
    {
      ...store.database,
      attempt: (work) => store.database.attempt((sql) => work(counting(sql))),
      write: (work) => watch.beforeWrite().then(() => store.database.write(work)),
    },
    expect.unreachable,
  );
  onTestFinished(close);
  const clients = connectToEndpoint(url);
  await clients.service.createTable('results');
  const client = clients.open('results');
  const table = store.open('results');
  return {
    ...clients,
    url,
    store,
    watch,
    client,
    table,
    list: (filter?: string) => collect(client.listEntities({ queryOptions: { filter } })),
    async fill(partitions: string[], rowKeys: string[]) {
      for (const partitionKey of partitions)
        for (let first = 0; first < rowKeys.length; first += 100)
          await table.transact(
            rowKeys
              .slice(first, first + 100)
              .map((rowKey) => ({ kind: 'create', row: { partitionKey, rowKey, name: rowKey } })),
          );
    },
  };
}

const numbered = (count: number) =>
  Array.from({ length: count }, (_, index) => String(index).padStart(4, '0'));
const refusal = (statusCode: number) => ({ statusCode });

test('tables are created, listed in pages, found in any case, and deleted with their rows', async () => {
  const { service, open, fill, list, store } = await serve();
  await fill(['a', 'b'], numbered(600));
  await service.createTable('Mine');
  await open('MINE').createEntity(KEY);
  expect(await open('mine').getEntity('p', 'r')).toMatchObject(KEY);

  const pages = await collect(service.listTables().byPage({ maxPageSize: 1 }));
  expect(pages.map((page) => page.map(({ name }) => name))).toEqual([['Mine'], ['results']]);
  const filter = "TableName eq 'Mine'";
  expect(await collect(service.listTables({ queryOptions: { filter } }))).toHaveLength(1);

  await service.deleteTable('results');
  await expect(list()).rejects.toMatchObject(refusal(404));
  expect(await store.database.attempt((sql) => findChore(sql, 'removed'))).toBeDefined();
  await service.createTable('results');
  expect(await list()).toEqual([]);
});

test('every Edm type is kept, and can be filtered on', async () => {
  const { client, table, list } = await serve();
  const guid = '01234567-89ab-cdef-0123-456789abcdef';
  const cells = {
    text: "it's 😀",
    flag: true,
    count: 7,
    big: 2n ** 60n,
    when: new Date('2026-12-21T10:00:00Z'),
    bytes: Buffer.from([0, 255]),
    id: { type: 'Guid', value: guid },
  };
  await client.createEntity({ ...KEY, ...cells, whole: { type: 'Double', value: '1' } });
  await client.updateEntity({ ...KEY, more: 0.5 }, 'Merge');

  let wire = '';
  const read = await client.getEntity('p', 'r', { onResponse: (raw) => (wire = raw.bodyAsText) });
  expect(read).toMatchObject({ ...cells, more: 0.5 });
  expect(wire).toContain('"whole":1.0');
  expect(await table.get(KEY)).toMatchObject({ big: cells.big, when: cells.when, id: guid });
  const filter = `id eq guid'${guid}' and big eq ${cells.big}L and whole eq 1.0 and flag eq true and when ge datetime'2026-12-21T10:00:00Z' and Timestamp gt datetime'2020-01-01T00:00:00Z'`;
  expect(await list(filter)).toHaveLength(1);
  await expect(list('flag eq eq')).rejects.toMatchObject(refusal(400));
});

test('writes obey ETags, which are the same as the pipeline sees', async () => {
  const { client, table, store } = await serve();
  const first = await table.write({ kind: 'create', row: { ...KEY, kept: 1, changed: 1n } });
  expect((await client.getEntity('p', 'r')).etag).toBe(first);
  await expect(client.createEntity(KEY)).rejects.toMatchObject(refusal(409));

  const { etag } = await client.updateEntity({ ...KEY, changed: 'x' }, 'Merge', { etag: first });
  expect(await table.get(KEY)).toEqual({ ...KEY, kept: 1, changed: 'x', etag });
  const stale = { etag: first };
  await expect(client.updateEntity(KEY, 'Replace', stale)).rejects.toMatchObject(refusal(412));
  await expect(client.deleteEntity('p', 'r', stale)).rejects.toMatchObject(refusal(412));

  const replaced = await client.upsertEntity({ ...KEY, only: 1 }, 'Replace');
  expect(await table.get(KEY)).toEqual({ ...KEY, only: 1, etag: replaced.etag });
  await client.deleteEntity('p', 'r', { etag: replaced.etag });
  expect(await store.database.attempt((sql) => findChore(sql, 'removed'))).toBeDefined();
  await expect(client.getEntity('p', 'r')).rejects.toMatchObject(refusal(404));
  await expect(client.updateEntity(KEY, 'Merge')).rejects.toMatchObject(refusal(404));
});

test('a batch is all or nothing, even if the pipeline writes in the middle of it', async () => {
  const { client, table, fill, list, watch } = await serve();
  await fill(['p'], ['a', 'b']);
  const row = (rowKey: string) => ({ partitionKey: 'p', rowKey });
  const submit = (created: string) =>
    client.submitTransaction([
      ['delete', row('a')],
      ['update', { ...row('b'), name: 'merged' }, 'Merge'],
      ['create', row(created)],
    ]);
  const names = async () => (await list()).map(({ name, rowKey }) => name ?? rowKey);

  await fill(['p'], ['c']);
  await expect(submit('c')).rejects.toThrow(/^2:/);
  watch.beforeWrite = () => fill(['p'], ['d']);
  await expect(submit('d')).rejects.toMatchObject(refusal(409));
  expect(await names()).toEqual(['a', 'b', 'c', 'd']);

  watch.beforeWrite = async () => {};
  const { subResponses } = await submit('e');
  expect(await names()).toEqual(['merged', 'c', 'd', 'e']);
  expect(subResponses[2].etag).toBe((await table.get(row('e'))).etag);
});

test('a filter reads only the keys that it names, and any other reads in small pages', async () => {
  const { client, fill, list, watch } = await serve();
  await fill(['a', 'b', 'c', 'd'], numbered(300));
  for (const [filter, matching, read = matching] of [
    ["PartitionKey eq 'b'", 300],
    ["PartitionKey gt 'a' and 'd' gt PartitionKey", 600],
    ["PartitionKey ge 'b' and PartitionKey lt 'b\uffff'", 300],
    ["(PartitionKey eq 'd' or PartitionKey eq 'a') and RowKey ge '0290'", 20],
    ["PartitionKey eq 'a' and RowKey lt '0002' or PartitionKey eq 'c' and RowKey eq '0007'", 3],
    ["PartitionKey le 'c' and RowKey gt '0001' and RowKey le '0003'", 6],
    ["PartitionKey eq 'a' and PartitionKey eq 'b'", 0],
    ["PartitionKey eq 'a' and name eq '0001'", 1, 300],
    ["PartitionKey eq 'a' or name eq '0001'", 303, 1200],
  ] as const) {
    watch.rowsRead = 0;
    expect([(await list(filter)).length, watch.rowsRead], filter).toEqual([matching, read]);
  }
  expect(watch.largestRead).toBeLessThan(300);

  const pages = await collect(client.listEntities({ queryOptions: { select: ['name'] } }).byPage());
  expect(pages.map((page) => page.length)).toEqual([1000, 200]);
  expect(pages[1][0]).toEqual({ name: '0100', etag: expect.any(String) });
});

test('paging through any filter gives each row that Azurite would match, once', async () => {
  const { client, fill } = await serve();
  const keys = ['a', 'a b', 'ab', 'a😀', 'a\uff21', 'b', '😀'];
  await fill(keys, keys);
  const all = keys.flatMap((PartitionKey) =>
    keys.map((RowKey) => ({ PartitionKey, RowKey, properties: { name: RowKey } })),
  );
  const comparison = fc
    .tuple(
      fc.constantFrom('PartitionKey', 'PartitionKey', 'RowKey', 'name'),
      fc.constantFrom('eq', 'ne', 'gt', 'ge', 'lt', 'le'),
      fc.constantFrom(...keys, '', 'aa', 'a\uffff').map((key) => `'${key}'`),
      fc.boolean(),
    )
    .map(([id, operator, key, isMirrored]) =>
      isMirrored ? `${key} ${operator} ${id}` : `${id} ${operator} ${key}`,
    );
  const combine = (part) =>
    fc.oneof(
      part,
      fc
        .tuple(part, fc.constantFrom('and', 'or', 'and not'), part)
        .map(([a, by, b]) => `(${a}) ${by} (${b})`),
    );
  const { filters } = loadAzurite();

  await fc.assert(
    fc.asyncProperty(combine(combine(comparison)), async (filter) => {
      const listing = client.listEntities({ queryOptions: { filter } });
      const rows = (await collect(listing.byPage({ maxPageSize: 17 }))).flat();
      const expected = all.filter(filters.generateQueryEntityWhereFunction(filter));
      expect(rows.map((row) => `${row.partitionKey}/${row.rowKey}`).sort()).toEqual(
        expected.map((row) => `${row.PartitionKey}/${row.RowKey}`).sort(),
      );
    }),
    { seed: 1, numRuns: 150 },
  );
});

test('it takes a SAS, with or without a stored policy, and refuses the unsigned', async () => {
  const { client, service, url, key } = await serve();
  await client.createEntity(KEY);
  const credential = new AzureNamedKeyCredential('devstoreaccount1', key);
  const signed = (options) =>
    new TableClient(
      `${url}?${generateTableSas('results', credential, options)}`,
      'results',
      INSECURE,
    );
  const expiry = new Date('2099-01-01T00:00:00Z');

  const reader = signed({ permissions: { query: true }, expiresOn: expiry });
  expect(await reader.getEntity('p', 'r')).toMatchObject(KEY);
  await expect(reader.deleteEntity('p', 'r')).rejects.toMatchObject(refusal(403));

  const policies = [{ id: 'read', accessPolicy: { permission: 'r', start: new Date(0), expiry } }];
  await client.setAccessPolicy(policies);
  expect(await client.getAccessPolicy()).toEqual(policies);
  expect(await signed({ identifier: 'read' }).getEntity('p', 'r')).toMatchObject(KEY);
  expect(await collect(service.listTables())).toHaveLength(1);

  const unsigned = await new Promise((resolve) => request(`${url}/results()`, resolve).end());
  expect(unsigned).toMatchObject(refusal(403));
});

test('CORS rules are kept when other properties are set', async () => {
  const { service } = await serve();
  const rule = {
    allowedOrigins: 'http://127.0.0.1',
    allowedMethods: 'GET',
    allowedHeaders: '*',
    exposedHeaders: '*',
    maxAgeInSeconds: 1,
  };
  await service.setProperties({ cors: [rule] });
  await service.setProperties({ hourMetrics: { enabled: false } });
  expect((await service.getProperties()).cors).toEqual([rule]);
});

test("the store's failures reach the client by name", async () => {
  const { client, watch } = await serve();
  watch.beforeWrite = () => Promise.reject(diskFull('data'));
  await expect(client.createEntity(KEY)).rejects.toThrow('is full');
  await expect(client.submitTransaction([['create', KEY]])).rejects.toThrow('is full');
});

test("Azurite's telemetry library is never loaded", async () => {
  await serve();
  const loaded = Object.keys(createRequire(import.meta.url).cache).join();
  expect(loaded).toContain('TableRequestListenerFactory');
  expect(loaded).not.toContain('applicationinsights');
});
