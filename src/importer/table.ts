import { pipeline, Readable } from 'node:stream';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import { InputError } from '../domain/problem.ts';
import { countNewlines } from './chunks.ts';
import { findColumns, scoreHeader, toEntry } from './columns.ts';
import { type Entry, type FileOptions, MAX_RECORD, toFaultyEntry } from './types.ts';

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_TITLE_LINES = 20;

export interface Header {
  line: number;
  cells: string[];
  /** 0 when it has no text column. */
  score: number;
  dialect: Options;
}

/** Finds the header, below any title, and with it the delimiter. */
export function findHeader(head: string, options: FileOptions): Header | undefined {
  const readings = head.split('\n', MAX_TITLE_LINES).flatMap((text, index) =>
    // In a file of one column, commas are text. No text holds a zero.
    [...DELIMITERS.filter((delimiter) => text.includes(delimiter)), '\0'].flatMap(
      (delimiter): Header[] => {
        const ltrim = delimiter !== '\t' && text.includes(`${delimiter} `);
        const dialect = { delimiter, ltrim, record_delimiter: '\n', relax_column_count: true };
        const cells = firstRow(text, { ...dialect, relax_quotes: true })?.map((cell) =>
          cell.trim(),
        );
        return cells?.some(Boolean)
          ? [{ line: index + 1, cells, score: scoreHeader(cells, options), dialect }]
          : [];
      },
    ),
  );
  const best = readings.reduce<Header | undefined>(
    (a, b) => (a && a.score >= b.score ? a : b),
    undefined,
  );
  // With no text column, the first row of several cells is the one to show the user.
  return best?.score
    ? best
    : (readings.find(({ cells }) => cells.filter(Boolean).length > 1) ?? best);
}

export function firstRow(text: string, dialect: Options): string[] | undefined {
  try {
    return (parseAll(text, dialect) as string[][])[0];
  } catch {
    return undefined;
  }
}

export async function* readTable(
  text: AsyncIterable<string>,
  header: Header,
  options: FileOptions,
): AsyncIterable<Entry> {
  const columns = findColumns(header.cells, options);
  const settings = { relax_quotes: true, raw: true, max_record_size: MAX_RECORD };
  const rows: AsyncIterable<{ record: string[]; raw: string }> = pipeline(
    Readable.from(afterLines(text, header.line), { highWaterMark: 1 }),
    parse({ ...header.dialect, ...settings }),
    () => {},
  );

  let next = header.line + 1;
  try {
    for await (const { record, raw } of rows) {
      const line = next;
      next += countNewlines(raw);
      // Stray quotes are forgiven within a line. Across lines they swallow the rows between.
      if (next - line > 1 && !firstRow(raw, header.dialect)) throw unclosed(line);
      const repeatsHeader =
        record.length > 1 && record.every((cell, at) => cell.trim() === header.cells[at]);
      if (repeatsHeader || record.every((cell) => !cell.trim())) continue;
      if (record.slice(header.cells.length).some((cell) => cell.trim())) {
        yield toFaultyEntry(
          line,
          'It has more cells than the header. A text with the delimiter in it needs quotes.',
        );
      } else if (!options.textsOnly && record.length <= (columns.date ?? -1)) {
        yield toFaultyEntry(
          line,
          'It ends before its date. A text with a line break in it needs quotes.',
        );
      } else {
        yield toEntry(line, record, columns);
      }
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw unclosed(
      header.line + Number(error.lines) - countNewlines(String(error.raw ?? '').trimEnd()),
    );
  }
}

const unclosed = (line: number): InputError =>
  new InputError(
    `a quotation mark in line ${line} is never closed. Close it, or double it inside a quoted cell.`,
  );

async function* afterLines(chunks: AsyncIterable<string>, count: number): AsyncIterable<string> {
  let left = count;
  for await (let chunk of chunks) {
    for (; left > 0 && chunk.includes('\n'); left--) chunk = chunk.slice(chunk.indexOf('\n') + 1);
    if (left === 0 && chunk) yield chunk;
  }
}
