import type { Row } from './table.ts';

// A column holds 32,768 code units.
const COLUMN = 32_000;

/** Spreads a text over the columns `name`, `name2`, `name3`, …, never parting a surrogate pair. */
export function toColumns(name: string, text: string): Record<string, string> {
  const columns: Record<string, string> = {};
  for (let start = 0, number = 1; start < text.length || number === 1; number++) {
    const end = start + COLUMN - Number((text.codePointAt(start + COLUMN - 1) ?? 0) > 0xffff);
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
