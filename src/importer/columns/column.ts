import { readAnyDate } from '../dates.ts';
import type { Row } from '../types.ts';
import { type ColumnName, parseName } from './names.ts';

/** A column, with its cells in the file's first rows. */
export interface Column extends ColumnName {
  at: number;
  /** One for each row. */
  cells: (string | undefined)[];
  /** Those that hold something. */
  values: string[];
}

/** Nothing for an empty cell, or for a program's way to spell one. */
export function readCell(cell: string | undefined): string | undefined {
  const value = cell?.trim();
  return value && !/^(null|none|nan|n\/?a|\\N)$/i.test(value) ? value : undefined;
}

export function joinDateAndTime(date?: string, time?: string): string | undefined {
  return date && time && !date.includes(':') && time.includes(':') ? `${date} ${time}` : date;
}

export function toColumn(name: string, at: number, sample: readonly Row[]): Column {
  const cells = sample.map((row) => readCell(row.cells[at]));
  return { ...parseName(name), at, cells, values: cells.filter((cell) => cell !== undefined) };
}

/** Enough to tell what kind of thing a column holds. */
const VALUES_TRIED = 50;

export function measureShare({ values }: Column, fits: (value: string) => boolean): number {
  const tried = values.slice(0, VALUES_TRIED);
  return tried.filter(fits).length / (tried.length || 1);
}

export const measureVariety = (values: readonly string[]): number =>
  new Set(values).size / (values.length || 1);

export const isNumber = (value: string): boolean => /^-?\d+([.,]\d+)?$/.test(value);

export const isDate = (value: string): boolean => readAnyDate(value) !== undefined;

/** Chinese, Japanese and Thai have no spaces, so two of their letters count as a word. */
const WORD = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]{1,2}|(?<!\S)\S*?\p{L}/gu;

/** None in a date, or in a list that a program wrote into a cell. */
export function countWords(value: string): number {
  if (/^[[{]\s*['"{]/.test(value) || isDate(value)) return 0;
  return value.slice(0, 1000).match(WORD)?.length ?? 0;
}

export function measureWords({ values }: Column): number {
  const tried = values.slice(0, VALUES_TRIED);
  return tried.reduce((sum, value) => sum + countWords(value), 0) / (tried.length || 1);
}

/** Whether no row has two different values in these columns, so that it does not matter which is read. */
export function agree(columns: readonly Column[]): boolean {
  return (columns[0]?.cells ?? []).every(
    (_, row) => new Set(columns.flatMap(({ cells }) => cells[row] ?? [])).size <= 1,
  );
}

/** Those with the lowest cost. One that has no cost is out of the running. */
export function keepBest<T>(items: readonly T[], cost: (item: T) => number | undefined): T[] {
  const costs = items.map(cost);
  const lowest = Math.min(...costs.filter((one) => one !== undefined));
  return items.filter((_, at) => costs[at] === lowest);
}
