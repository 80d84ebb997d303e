import { randomBytes } from 'node:crypto';
import pLimit from 'p-limit';
import type { Documents } from '../../domain/ports/store.ts';
import { fromColumns, toColumns } from '../table/long-text.ts';
import { Conflict, LAST, readAll, type StoredRow, type Table } from '../table/table.ts';

const WRITES_REMEMBERED = 32;

/** One kind of document: a partition of the table `state`, with the JSON in the column `value`. */
export function documents<T>(state: Table, partitionKey: string): Documents<T> {
  // Writers in one process take turns, and so conflict only with other processes.
  const inTurn = pLimit(1);
  // The row as last seen is usually still current, which saves a read; its ETag tells when it is not.
  const seen = new Map<string, StoredRow>();

  const parse = (row?: StoredRow): T | undefined => row && JSON.parse(fromColumns('value', row));
  const listWriteIds = (row?: StoredRow): string[] => (row ? String(row.writes).split(' ') : []);

  async function read(rowKey: string): Promise<StoredRow | undefined> {
    const row = await state.get({ partitionKey, rowKey });
    if (row) seen.set(rowKey, row);
    else seen.delete(rowKey);
    return row;
  }

  async function update(
    rowKey: string,
    change: (value?: T) => T | undefined,
  ): Promise<T | undefined> {
    const id = randomBytes(6).toString('hex');
    let isFresh = !seen.has(rowKey);
    let before = seen.get(rowKey) ?? (await read(rowKey));
    for (;;) {
      const value = change(parse(before));
      if (value === undefined && isFresh) return parse(before);
      if (value !== undefined) {
        const writes = [id, ...listWriteIds(before)].slice(0, WRITES_REMEMBERED).join(' ');
        const row = { partitionKey, rowKey, ...toColumns('value', JSON.stringify(value)), writes };
        try {
          const etag = await state.write(
            before ? { kind: 'replace', row, etag: before.etag } : { kind: 'create', row },
          );
          seen.set(rowKey, { ...row, etag });
          return value;
        } catch (error) {
          if (!(error instanceof Conflict)) throw error;
        }
      }
      before = await read(rowKey);
      isFresh = true;
      // A write whose answer was lost is sent again, and then conflicts with itself.
      if (listWriteIds(before).includes(id)) return parse(before);
    }
  }

  return {
    get: async (key) => parse(await read(key)),
    update: (key, change) => inTurn(() => update(key, change)),
    async all(prefix) {
      const range = prefix === undefined ? {} : { from: prefix, to: prefix + LAST };
      const rows = await readAll(state, { partition: partitionKey, ...range });
      return new Map(rows.map((row) => [row.rowKey, parse(row) as T]));
    },
  };
}
