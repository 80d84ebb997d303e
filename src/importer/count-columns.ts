import type { FileOptions } from './types.ts';

/** Best first. twarc's CSV has `start` and `hour_count`, and X's JSON has `tweet_count`. */
const COUNT_NAMES = [
  /^value$/i,
  /^(minute|hour|day|tweet|post)[ _]?count$/i,
  /^(count|posts|tweets|mentions|volume)$/i,
];
const DATE_NAMES = [/^timestamp$/i, /^start$/i];

/** A table of counts is read as a file of posts whose text is a number. Names its columns, where no flag did. */
export function nameCountColumns(head: string, options: FileOptions): FileOptions {
  const cellsAndKeys = head.split(/[,;\t|\n"]/).map((cell) => cell.trim());
  const findName = (patterns: RegExp[]): string | undefined =>
    patterns.map((pattern) => cellsAndKeys.find((cell) => pattern.test(cell))).find(Boolean);
  return {
    ...options,
    textColumn: options.textColumn ?? findName(COUNT_NAMES) ?? 'value',
    dateColumn: options.dateColumn ?? findName(DATE_NAMES),
  };
}
