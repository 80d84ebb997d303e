import type { Row } from './table.ts';

/** In UTF-16 code units. */
const MAX_COLUMN_LENGTH = 32_768;
const PART_LENGTH = 32_000;

/** Spreads a text over the columns `name`, `name2`, `name3`, …, never parting a surrogate pair. */
export function toColumns(name: string, text: string): Record<string, string> {
  const columns: Record<string, string> = {};
  for (let start = 0, number = 1; start < text.length || number === 1; number++) {
    let end = start + PART_LENGTH;
    const endsInsidePair = (text.codePointAt(end - 1) ?? 0) > 0xffff;
    if (endsInsidePair) end--;
    columns[number === 1 ? name : name + number] = text.slice(start, end);
    start = end;
  }
  return columns;
}

export function fromColumns(name: string, row: Row): string {
  let text = String(row[name] ?? '');
  for (let number = 2; row[name + number] !== undefined; number++) text += row[name + number];
  return text;
}

/** The JSON of as many of the first `items` as fit in one column, found by halving. */
export function stringifyToFit(items: readonly unknown[]): string {
  const json = JSON.stringify(items);
  if (json.length <= MAX_COLUMN_LENGTH) return json;
  return stringifyToFit(items.slice(0, Math.floor(items.length / 2)));
}
