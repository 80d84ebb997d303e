// Tables in memory that can be copied, and a view of them for a process that may be killed.
import { listRows, type OpenTable } from '../../src/storage/table/table.ts';

// By a name that the compiler does not follow, as that file has no types.
const MEMORY_TABLES = '../../test/support/memory-tables.ts';
const { memoryTables }: { memoryTables(): OpenTable } = await import(MEMORY_TABLES);

export interface Tables {
  open: OpenTable;
  copy(): Promise<Tables>;
}

export function createTables(): Tables {
  const openInMemory = memoryTables();
  const names = new Set<string>();
  return {
    open(name) {
      names.add(name);
      return openInMemory(name);
    },
    async copy() {
      const copy = createTables();
      for (const name of names) {
        const target = copy.open(name);
        for await (const row of listRows(openInMemory(name), { pageSize: Infinity })) {
          await target.write({ kind: 'upsert', row });
        }
      }
      return copy;
    },
  };
}

/** Asks `isKilled` before and after each write. Once it says yes, no later write takes effect. */
export function killableTables(tables: OpenTable, isKilled: () => boolean): OpenTable {
  async function step<T>(write: () => Promise<T>): Promise<T> {
    if (isKilled()) throw new Error('killed');
    const result = await write();
    if (isKilled()) throw new Error('killed');
    return result;
  }
  return (name) => {
    const table = tables(name);
    return {
      ...table,
      write: (put) => step(() => table.write(put)),
      remove: (key, etag) => step(() => table.remove(key, etag)),
      transact: (writes) => step(() => table.transact(writes)),
    };
  };
}
