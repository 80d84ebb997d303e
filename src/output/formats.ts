import { stringify } from 'csv-stringify/sync';
import { GUARD } from './guard.ts';
import { toTerminalSafeJson } from './terminal.ts';

type Records<K extends string> =
  AsyncIterable<Partial<Record<K, unknown>>> | Iterable<Partial<Record<K, unknown>>>;

export async function* formatJsonLines<K extends string>(
  records: Records<K>,
  columns: readonly K[],
): AsyncIterable<string> {
  for await (const record of records) {
    yield `${toTerminalSafeJson(Object.fromEntries(columns.map((column) => [column, record[column]])))}\n`;
  }
}

/** For Excel: the byte-order mark tells it the encoding, and a cell that starts like a formula gets an apostrophe. */
export async function* formatCsv<K extends string>(
  records: Records<K>,
  columns: readonly K[],
): AsyncIterable<string> {
  const options = {
    escape_formulas: true,
    cast: {
      // By default false is an empty cell, like no value at all.
      boolean: String,
      // A text that only looks guarded gets a guard too, so that an import can take exactly one off.
      string: (text: string) => text.replace(GUARD, "''"),
    },
    record_delimiter: 'windows',
    quoted_match: /[\r\n;\t]/,
  } as const;
  yield stringify([columns], { ...options, bom: true });
  for await (const record of records)
    yield stringify([columns.map((column) => record[column])], options);
}
