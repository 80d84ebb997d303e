import { InputError, quoteNames } from '../../../domain/problem.ts';
import { rankName, toPlain } from '../../columns/names.ts';
import type { FileOptions } from '../../types.ts';
import type { Member } from '../types.ts';
import { type Lookups, type Row, readRows } from './rows.ts';

const SAMPLE_ROWS = 50;
const MIN_WORDS_IN_PROSE = 4;

export interface Sheet {
  name: string;
  hidden: boolean;
  part: Member;
}

/** A row as a line of CSV. What lies beyond `width` has no header, and is left out. */
export function formatRow({ cells }: Row, width: number): string {
  const quote = (cell: string): string =>
    `"${cell
      .replaceAll('"', '""')
      .replaceAll('\0', '')
      .replace(/\r+\n?/g, '\n')}"`;
  const quoted = Array.from({ length: width }, (_, at) => (cells[at] ? quote(cells[at]) : ''));
  return `${quoted.join(',')}\n`;
}

/** Finds the sheet that holds the posts, and its width. Where two might, the user must say. */
export async function chooseSheet(
  sheets: Sheet[],
  lookups: Lookups,
  options: FileOptions,
): Promise<Sheet & { width: number }> {
  const wanted = options.sheet?.toLowerCase();
  const rated = [];
  for (const sheet of sheets) {
    if (wanted === undefined ? sheet.hidden : sheet.name.toLowerCase() !== wanted) continue;
    const sample: Row[] = [];
    for await (const row of readRows(sheet.part, lookups))
      if (sample.push(row) >= SAMPLE_ROWS) break;
    const width = Math.max(0, ...sample.map(({ cells }) => cells.length));
    rated.push({ ...sheet, width, rating: rateSample(sample, options) });
  }

  const bestRating = Math.max(...rated.map(({ rating }) => rating));
  const best = rated.filter(({ rating }) => rating === bestRating);
  const list = (some: Sheet[]): string => quoteNames(some.map(({ name }) => name));
  const [only, rival] = best;
  if (!only) throw new InputError(`its sheets are ${list(sheets)}. Name one with --sheet.`);
  if (rival && bestRating > 0)
    throw new InputError(`the sheets ${list(best)} could each be meant. Name one with --sheet.`);
  return only;
}

/** How much a sheet looks like a table of posts. The steps are few, so that a near rival ties. */
function rateSample(sample: Row[], options: FileOptions): number {
  if (sample.length < 2) return sample.length;
  const names = (field: 'text' | 'id' | 'date', { cells }: Row): boolean =>
    cells.some(
      (cell = '') =>
        cell === options[`${field}Column`] || rankName(field, toPlain(cell)) !== undefined,
    );
  const headers = sample.filter((row) => names('text', row));
  if (headers.some((row) => names('id', row) || names('date', row))) return 4;
  const isProse = (cell = ''): boolean =>
    cell.split(' ', MIN_WORDS_IN_PROSE).length === MIN_WORDS_IN_PROSE;
  const proseRows = sample.filter(({ cells }) => cells.some(isProse)).length;
  return headers.length > 0 || proseRows >= sample.length / 2 ? 3 : 2;
}
