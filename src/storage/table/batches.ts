import { groupBy, inParallel } from '../../util/iterate.ts';
import { Conflict, type Key, type Put, RejectedWrite, type Row, type Table } from './table.ts';

const MAX_WRITES = 100;
// A transaction holds 4 MB, and JSON spends up to six bytes on a character.
const MAX_CHARACTERS = 600_000;

/** Requests in flight for one call. */
export const AT_ONCE = 8;

const listTexts = (row: Row): string[] =>
  Object.values(row).filter((cell) => typeof cell === 'string');

/** Splits writes into groups that each fit one transaction. */
export function* splitIntoTransactions<T extends { row: Row }>(writes: Iterable<T>): Iterable<T[]> {
  for (const partition of groupBy(writes, ({ row }) => row.partitionKey).values()) {
    let group: T[] = [];
    let characters = 0;
    for (const write of partition) {
      const texts = listTexts(write.row);
      // Azurite fails a whole transaction on these two line separators, yet takes the row alone.
      if (texts.some((text) => /[\u2028\u2029]/.test(text))) {
        yield [write];
        continue;
      }
      const size = texts.reduce((sum, text) => sum + text.length, 0);
      if (group.length === MAX_WRITES || characters + size > MAX_CHARACTERS) {
        yield group;
        group = [];
        characters = 0;
      }
      group.push(write);
      characters += size;
    }
    if (group.length > 0) yield group;
  }
}

export function writeGroup(table: Table, group: readonly Put[]): Promise<unknown> {
  return group.length === 1 && group[0] ? table.write(group[0]) : table.transact(group);
}

// A transaction may name each row once.
const keepLastByKey = <T extends Key>(rows: readonly T[]): T[] => [
  ...new Map(rows.map((row) => [`${row.partitionKey} ${row.rowKey}`, row])).values(),
];

export async function upsertAll(table: Table, rows: readonly Row[]): Promise<void> {
  const writes = keepLastByKey(rows).map((row) => ({ kind: 'upsert', row }) as const);
  await inParallel(splitIntoTransactions(writes), AT_ONCE, (group) => writeGroup(table, group));
}

export async function removeAll(table: Table, keys: readonly Key[]): Promise<void> {
  const writes = keepLastByKey(keys).map(
    ({ partitionKey, rowKey }) => ({ kind: 'delete', row: { partitionKey, rowKey } }) as const,
  );
  await inParallel(splitIntoTransactions(writes), AT_ONCE, async (group) => {
    try {
      await table.transact(group);
    } catch (error) {
      // One row that is gone already fails the whole transaction.
      if (!(error instanceof Conflict || error instanceof RejectedWrite)) throw error;
      await inParallel(group, AT_ONCE, ({ row }) => table.remove(row));
    }
  });
}
