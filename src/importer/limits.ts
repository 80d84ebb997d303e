import { InputError } from '../domain/problem.ts';
import { formatNumber } from '../util/wording.ts';

/** In characters. A post holds 32,768, which leaves room for any other columns. */
export const MAX_RECORD = 16_000_000;

/** Real exports have a few hundred at most. */
export const MAX_COLUMNS = 4000;

export const recordTooLongError = (line: number): InputError =>
  new InputError(`the record at line ${line} is over ${formatNumber(MAX_RECORD)} characters long.`);

export function checkWidth(columns: number): void {
  if (columns <= MAX_COLUMNS) return;
  throw new InputError(
    `it has more than ${formatNumber(MAX_COLUMNS)} columns. Keep only those of the posts.`,
  );
}
