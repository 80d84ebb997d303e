import { Conflict, RejectedWrite } from '../../src/storage/table/table.ts';

/** Rows by id. They are also kept by partition, so that a query of one need not read them all. */
class Rows extends Map {
  #partitions = new Map();

  inPartition(partitionKey) {
    if (!this.#partitions.has(partitionKey)) this.#partitions.set(partitionKey, new Map());
    return this.#partitions.get(partitionKey);
  }

  set(id, row) {
    this.inPartition(row.partitionKey).set(id, row);
    return super.set(id, row);
  }

  delete(id) {
    if (this.has(id)) this.inPartition(this.get(id).partitionKey).delete(id);
    return super.delete(id);
  }
}

/**
 * The `Table` port in memory, for simulations that take thousands of steps.
 * `test/storage/table.test.ts` holds it to the same contract as the real SDK on Azurite.
 */
export function memoryTables() {
  const tables = new Map<string, Rows>();
  let etags = 0;
  const idOf = ({ partitionKey, rowKey }) => `${partitionKey}\0${rowKey}`;

  function check(rows, { kind, row, etag }) {
    if (/[/\\#?\p{Cc}]/u.test(row.partitionKey + row.rowKey))
      throw new RejectedWrite('OutOfRangeInput');
    if (Object.values(row).some((cell) => typeof cell === 'string' && cell.length > 32_768)) {
      throw new RejectedWrite('PropertyValueTooLarge');
    }
    const old = rows.get(idOf(row));
    if (
      (kind === 'create' && old) ||
      (kind === 'delete' && !old) ||
      (kind === 'replace' && old?.etag !== etag)
    ) {
      throw new Conflict(kind);
    }
  }

  function apply(rows, { kind, row }) {
    if (kind === 'delete') return void rows.delete(idOf(row));
    const cells = {};
    for (const name of Object.keys(row))
      if (row[name] !== undefined) cells[name] = row[name].value ?? row[name];
    const etag = String(++etags);
    rows.set(idOf(row), { ...cells, etag });
    return etag;
  }

  const matches = (row, { partition, from, to, oneOf, equal }) =>
    (partition === undefined || row.partitionKey === partition) &&
    (from === undefined || row.rowKey >= from) &&
    (to === undefined || row.rowKey <= to) &&
    (!oneOf || oneOf.includes(row.rowKey)) &&
    (!equal ||
      Object.entries(equal).every(([name, value]) => value === undefined || row[name] === value));

  function project(row, select) {
    if (!select) return { ...row };
    const { partitionKey, rowKey, etag } = row;
    const projected = { partitionKey, rowKey, etag };
    for (const name of select) if (name in row) projected[name] = row[name];
    return projected;
  }

  return (name: string) => {
    if (!tables.has(name)) tables.set(name, new Rows());
    const rows = tables.get(name);
    return {
      get: async (key) => rows.get(idOf(key)) && { ...rows.get(idOf(key)) },
      async *pages(query) {
        const candidates = query.partition === undefined ? rows : rows.inPartition(query.partition);
        for (let after = ''; ; ) {
          const ids = [];
          for (const [id, row] of candidates) if (matches(row, query) && id > after) ids.push(id);
          ids.sort();
          const page = ids.slice(0, query.pageSize ?? 1000);
          if (page.length > 0) yield page.map((id) => project(rows.get(id), query.select));
          if (page.length === ids.length) return;
          after = page.at(-1);
        }
      },
      async write(put) {
        check(rows, put);
        return apply(rows, put);
      },
      async remove(key, etag) {
        if (etag === undefined || rows.get(idOf(key))?.etag === etag) rows.delete(idOf(key));
      },
      async transact(writes) {
        const count = (of) => new Set(writes.map(({ row }) => of(row))).size;
        if (
          writes.length > 100 ||
          count(idOf) < writes.length ||
          count((row) => row.partitionKey) > 1
        ) {
          throw new RejectedWrite('InvalidInput');
        }
        for (const write of writes) check(rows, write);
        for (const write of writes) apply(rows, write);
      },
    };
  };
}
