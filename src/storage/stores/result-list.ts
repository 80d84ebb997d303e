import type { Filter, Paging, Stored } from '../../domain/ports/store.ts';
import { mentions } from '../../domain/result.ts';
import type { PhrasedResult } from '../../themes/reader.ts';
import { iso, toDay } from '../../util/time.ts';
import { LAST, listRows, type StoredRow, type Table } from '../table/table.ts';
import type { Days } from './days.ts';
import { buildPartitionKey, buildPostKey, countdown } from './keys.ts';
import { fromRow, fromRowWithPhrases } from './result-row.ts';

const BRIEF = ['topic', 'source', 'postId', 'createdAt', 'version', 'authorId'];

/** Streams the results that pass a filter, newest first across days and topics. */
export async function* listResults(
  table: Table,
  days: Days,
  filter: Filter,
  { after, pageSize, brief, phrases }: Paging = {},
): AsyncIterable<Stored<PhrasedResult>> {
  const { topic, from, to, search, ...equal } = filter;
  const earliest = from === undefined ? undefined : Date.parse(from);
  const ends: number[] = [];
  if (to) ends.push(Date.parse(to) - 1);
  if (after) ends.push(Date.parse(after.createdAt));
  const latest = ends.length > 0 ? Math.min(...ends) : undefined;
  const lastKey = after && buildPostKey(after);
  const firstKeys: string[] = [];
  if (latest !== undefined) firstKeys.push(countdown(latest));
  if (lastKey) firstKeys.push(lastKey.rowKey);
  const range = {
    from: firstKeys.sort().at(-1),
    to: earliest === undefined ? undefined : countdown(earliest) + LAST,
  };

  const partitionsByDay = new Map<string, string[]>();
  for (const { topic: name, day } of await days.list(topic)) {
    if (earliest !== undefined && day < toDay(iso(earliest))) continue;
    if (latest !== undefined && day > toDay(iso(latest))) continue;
    partitionsByDay.set(day, [...(partitionsByDay.get(day) ?? []), buildPartitionKey(name, day)]);
  }

  for (const day of [...partitionsByDay.keys()].sort().reverse()) {
    const streams = partitionsByDay.get(day)?.map((partition) =>
      listRows(table, {
        partition,
        ...range,
        equal,
        pageSize,
        select: brief ? BRIEF : undefined,
      }),
    );
    for await (const row of mergeByRowKey(streams ?? [])) {
      // One post may be under several topics, which come in the order of their partitions.
      if (row.rowKey === lastKey?.rowKey && row.partitionKey <= lastKey.partitionKey) continue;
      // Tables have no substring search.
      if (!mentions(String(row.text), search)) continue;
      yield phrases ? fromRowWithPhrases(row) : fromRow(row);
    }
  }
}

async function* mergeByRowKey(
  streams: AsyncGenerator<StoredRow, undefined>[],
): AsyncIterable<StoredRow> {
  const heads = await Promise.all(
    streams.map(async (stream) => ({ stream, row: (await stream.next()).value })),
  );
  for (;;) {
    let first: (typeof heads)[number] | undefined;
    for (const head of heads)
      if (head.row && (!first?.row || head.row.rowKey < first.row.rowKey)) first = head;
    if (!first?.row) return;
    yield first.row;
    first.row = (await first.stream.next()).value;
  }
}
