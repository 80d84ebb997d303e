import { groupBy, inParallel } from '../../util/iterate.ts';
import { AT_ONCE } from './batches.ts';
import { type Key, readAll, type StoredRow, type Table } from './table.ts';

const KEYS_PER_FILTER = 12;
const MAX_PAGE = 1000;

/**
 * The rows that exist among `keys`. Posts that arrive together were mostly written together, so one range query
 * usually answers for them all. Where their keys lie thinly among other rows, it asks for them by name.
 */
export async function lookUp(table: Table, keys: readonly Key[]): Promise<StoredRow[]> {
  const found: StoredRow[] = [];
  await inParallel(
    groupBy(keys, (key) => key.partitionKey),
    AT_ONCE,
    async ([partition, group]) => {
      const wanted = new Set(group.map((key) => key.rowKey));
      let unanswered = [...wanted].sort();
      const range = (rowKeys: string[]) => ({ partition, from: rowKeys[0], to: rowKeys.at(-1) });

      let answered = Infinity;
      while (answered >= KEYS_PER_FILTER && unanswered.length > KEYS_PER_FILTER) {
        const pageSize = Math.min(MAX_PAGE, 3 * unanswered.length);
        const { rows, complete } = await readFirstRows(
          table.pages({ ...range(unanswered), pageSize }),
          pageSize,
        );
        found.push(...rows.filter((row) => wanted.has(row.rowKey)));
        const reached = rows.at(-1)?.rowKey ?? '';
        const rest = complete ? [] : unanswered.filter((rowKey) => rowKey > reached);
        answered = unanswered.length - rest.length;
        unanswered = rest;
      }
      for (let start = 0; start < unanswered.length; start += KEYS_PER_FILTER) {
        const oneOf = unanswered.slice(start, start + KEYS_PER_FILTER);
        found.push(...(await readAll(table, { ...range(oneOf), oneOf })));
      }
    },
  );
  return found;
}

async function readFirstRows(
  pages: AsyncIterable<StoredRow[]>,
  count: number,
): Promise<{ rows: StoredRow[]; complete: boolean }> {
  const rows: StoredRow[] = [];
  for await (const page of pages) {
    rows.push(...page);
    if (rows.length >= count) return { rows, complete: false };
  }
  return { rows, complete: true };
}
