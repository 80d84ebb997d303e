import { pipeline, Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { InputError } from '../domain/problem.ts';
import { countNewlines } from './chunks.ts';
import { firstRow, type Header } from './header.ts';
import { checkWidth, MAX_RECORD } from './limits.ts';
import { toEntries } from './rows.ts';
import { type Entry, type FileOptions, type Row, toFaultyEntry } from './types.ts';

export function readTable(
  text: AsyncIterable<string>,
  header: Header,
  options: FileOptions,
): AsyncIterable<Entry> {
  checkWidth(header.cells.length);
  return toEntries(readRows(text, header), header.cells, options, 'table');
}

async function* readRows(text: AsyncIterable<string>, header: Header): AsyncIterable<Row | Entry> {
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
      } else {
        yield { line, cells: record };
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
