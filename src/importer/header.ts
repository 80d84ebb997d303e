import type { Options } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { findFlagged, getFlag } from './columns/choose.ts';
import { countWords, isDate, isNumber, keepBest } from './columns/column.ts';
import { FIELDS, parseName, rankName } from './columns/names.ts';
import { MAX_COLUMNS } from './limits.ts';
import type { FileOptions } from './types.ts';

const DELIMITERS = [',', ';', '\t', '|'];
/** In a file of one column, commas are text. No text holds a zero. */
const NO_DELIMITER = '\0';
const MAX_TITLE_LINES = 20;
const ROWS_COMPARED = 30;

export interface Header {
  /** The line after which the rows start. */
  line: number;
  /** In a file without a header, the columns' numbers. */
  cells: string[];
  /** How sure it is that this is a table: 0 when nothing but its commas says so. */
  score: number;
  dialect: Options;
}

/** Finds the header, below any title, and with it the delimiter. */
export function findHeader(head: string, options: FileOptions): Header | undefined {
  const lines = head.split('\n');
  const readings = lines
    .slice(0, MAX_TITLE_LINES)
    .flatMap((text, index) => listReadings(text, index + 1, options));
  const readBelow = ({ line, dialect }: Header): string[][] =>
    readRows(lines.slice(line).join('\n'), dialect);

  // A row may well have a cell that says "review" or "comment".
  const isRow = ({ cells, dialect, line }: Header): boolean => {
    const others = readRows(lines.toSpliced(line - 1, 1).join('\n'), dialect);
    // The first of them may be the true header.
    const around = line > 1 && others.length > 1 ? others.slice(1) : others;
    return around.length > 0 && isData(cells, around);
  };
  const named = readings.filter((one) => one.score > 1 || (one.score === 1 && !isRow(one)));
  const [best] = keepBest(named, ({ score }) => -score);
  if (best) return best;

  const top =
    readings.find((one) => startsTable(one.cells, readBelow(one))) ??
    readings.slice(0, 1).find(({ cells }) => cells.length > 2 && !/\s/.test(cells.join()));
  const first = top ?? readings.find(({ dialect }) => dialect.delimiter === NO_DELIMITER);
  if (!first) return undefined;
  const below = readBelow(first);
  const hasFigures =
    top && below.length > 0 && first.cells.some((_, at) => below.every((row) => findKind(row[at])));
  const score = hasFigures ? 2 : 0;
  const isPost = !top && countWords(first.cells.join()) > 3 && !/[?:]$/.test(first.cells.join());
  if (!isPost && !isData(first.cells, below)) return { ...first, score };
  const numbers = first.cells.map((_, at) => String(at + 1));
  return { ...first, line: first.line - 1, cells: numbers, score };
}

function listReadings(text: string, line: number, options: FileOptions): Header[] {
  const delimiters = [...DELIMITERS.filter((one) => text.includes(one)), NO_DELIMITER];
  const readings = delimiters.flatMap((delimiter): Header[] => {
    const ltrim = delimiter !== '\t' && text.includes(`${delimiter} `);
    const dialect = { delimiter, ltrim, record_delimiter: '\n', relax_column_count: true };
    // A first row may have a line break in its last cell.
    const relaxed = { ...dialect, relax_quotes: true };
    const cells = (firstRow(text, relaxed) ?? firstRow(`${text}"`, relaxed))?.map((cell) =>
      cell.trim(),
    );
    return cells?.some(Boolean)
      ? [{ line, cells, score: scoreNames(cells, options), dialect }]
      : [];
  });
  return readings.sort((a, b) => b.cells.length - a.cells.length);
}

/** How many fields a row's cells name. None count unless the text is among them. */
function scoreNames(cells: readonly string[], options: FileOptions): number {
  const names = cells.slice(0, MAX_COLUMNS).map(parseName);
  const known = FIELDS.filter((field) => {
    const flag = getFlag(field, options);
    // A column's number says nothing about the header.
    if (flag !== undefined && !isNumber(flag)) return findFlagged(names, flag).length > 0;
    const counts = field !== 'title' && (field !== 'label' || options.labelled);
    return counts && names.some(({ plain }) => rankName(field, plain) !== undefined);
  });
  return known.includes('text') ? known.length : 0;
}

/** Whether a row has several cells, and as many as most of the rows below it. A title has fewer. */
function startsTable(cells: string[], below: string[][]): boolean {
  const filled = cells.filter(Boolean).length;
  const alike = below.filter((row) => row.length === cells.length);
  return filled > 1 && filled >= cells.length / 2 && alike.length >= below.length * 0.6;
}

/** Whether a row is like those below it, as a header is not. */
function isData(cells: string[], below: string[][]): boolean {
  // pandas numbers the columns that have no names.
  if (cells.filter(Boolean).every((cell, at) => cell === String(at))) return false;
  const others = below.filter((row) => row.join() !== cells.join());
  return cells.some((cell, at) => {
    const kind = findKind(cell);
    const isYear = /^(19|20)\d\d$/.test(cell);
    if (kind && !isYear) return others.every((row) => !row[at] || findKind(row[at]) === kind);
    // A category, such as a label, comes again and again.
    const repeats = others.filter((row) => row[at] === cell).length;
    return cell !== '' && cells.length > 1 && repeats > Math.min(1, others.length / 5);
  });
}

function findKind(cell = ''): 'number' | 'date' | 'link' | undefined {
  if (isNumber(cell.trim())) return 'number';
  if (/^https?:\S+$/.test(cell)) return 'link';
  return isDate(cell) ? 'date' : undefined;
}

function readRows(text: string, dialect: Options): string[][] {
  const forgiving = { relax_quotes: true, skip_records_with_error: true, skip_empty_lines: true };
  const rows = tryParse(text, { ...dialect, ...forgiving, to: ROWS_COMPARED }) ?? [];
  return rows.filter((row) => row.some((cell) => cell.trim()));
}

export const firstRow = (text: string, dialect: Options): string[] | undefined =>
  tryParse(text, dialect)?.[0];

function tryParse(text: string, dialect: Options): string[][] | undefined {
  try {
    return parse(text, dialect) as string[][];
  } catch {
    return undefined;
  }
}
