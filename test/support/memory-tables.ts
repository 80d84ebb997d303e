import { Conflict, RejectedWrite } from '../../src/storage/table/table.ts';

/**
 * The `Table` port in memory, for simulations that take thousands of steps.
 * `test/storage/table.test.ts` holds it to the same contract as the real SDK on Azurite.
 */
export function memoryTables() {
  const tables = new Map<string, Map<string, Record<string, unknown>>>();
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
    const cells = Object.entries(row).filter(([, cell]) => cell !== undefined);
    const etag = String(++etags);
    rows.set(idOf(row), {
      ...Object.fromEntries(cells.map(([name, cell]) => [name, cell.value ?? cell])),
      etag,
    });
    return etag;
  }

  const matches = (row, { partition, from, to, oneOf, equal = {} }) =>
    (partition === undefined || row.partitionKey === partition) &&
    (from === undefined || row.rowKey >= from) &&
    (to === undefined || row.rowKey <= to) &&
    (!oneOf || oneOf.includes(row.rowKey)) &&
    Object.entries(equal).every(([name, value]) => value === undefined || row[name] === value);

  const project = (row, select) =>
    Object.fromEntries(
      Object.entries(row).filter(
        ([name]) => !select || ['partitionKey', 'rowKey', 'etag', ...select].includes(name),
      ),
    );

  return (name: string) => {
    if (!tables.has(name)) tables.set(name, new Map());
    const rows = tables.get(name);
    return {
      get: async (key) => rows.get(idOf(key)) && { ...rows.get(idOf(key)) },
      async *pages(query) {
        for (let after = ''; ; ) {
          const ids = [...rows]
            .flatMap(([id, row]) => (id > after && matches(row, query) ? id : []))
            .sort();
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
