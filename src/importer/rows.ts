import { MissingColumnError } from './columns/choose.ts';
import { learnLayout } from './columns/layout.ts';
import { type Entry, type FileOptions, type Row, toFaultyEntry } from './types.ts';

// How far to look ahead. It is bounded, so that a pipe can be read and memory stays flat.
const SAMPLE_ROWS = 1000;
const SAMPLE_CHARACTERS = 8_000_000;

const isRow = (record: Row | Entry): record is Row => 'cells' in record;

const measure = (record: Row | Entry): number =>
  isRow(record)
    ? record.cells.reduce((sum, cell) => sum + (cell?.length ?? 0), record.cells.length)
    : record.text.length;

/** Gives meaning to rows, by a layout that is learnt from the first of them. Entries pass as they are. */
export async function* toEntries(
  records: AsyncIterable<Row | Entry>,
  names: readonly string[],
  options: FileOptions,
  format: 'table' | 'json',
): AsyncIterable<Entry> {
  let read: ((row: Row) => Entry) | undefined;
  let held: (Row | Entry)[] = [];
  let size = 0;
  let hasPosts = false;

  function release(): Entry[] {
    const records = held;
    held = [];
    try {
      read = learnLayout(names, records.filter(isRow), options, format);
    } catch (error) {
      // Among X's posts, a stray object such as a notice of a rate limit costs only itself.
      const isStray = hasPosts && error instanceof MissingColumnError;
      if (!isStray) throw error;
      size = 0;
    }
    return records.map(toEntry);
  }
  function toEntry(record: Row | Entry): Entry {
    if (!isRow(record)) return record;
    return read ? read(record) : toFaultyEntry(record.line, 'It has no text.');
  }

  for await (const record of records) {
    hasPosts ||= !isRow(record) && !record.fault;
    if (read || (held.length === 0 && !isRow(record))) {
      yield toEntry(record);
      continue;
    }
    size += measure(record);
    if (held.push(record) >= SAMPLE_ROWS || size > SAMPLE_CHARACTERS) yield* release();
  }
  if (held.length > 0 || (!read && format === 'table')) yield* release();
}
