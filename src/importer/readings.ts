import type { Reading } from '../alerts/backtest.ts';
import { InputError } from '../domain/problem.ts';
import { DAY } from '../util/time.ts';
import type { Entry } from './types.ts';

const MAX_YEARS = 20;

const NO_VALUE = /^\s*(n\/?a|nan|null|-|)\s*$/i;
const TOTAL = /^\W*(grand |sub)?(totals?|sum)\b/i;

/** The counts of a file, oldest first. A record's text is its count. */
export function parseReadings(
  entries: Entry[],
  name: string,
  readTime: (entry: Entry) => number | undefined,
): Reading[] {
  const refusal = ({ line }: Entry, why: string): InputError =>
    new InputError(`${name}, line ${line}: ${why}`);
  const readings: Reading[] = [];
  const undated: Entry[] = [];
  for (const entry of entries) {
    if (entry.fault) throw refusal(entry, entry.fault);
    const time = readTime(entry);
    if (time === undefined) {
      undated.push(entry);
    } else if (!NO_VALUE.test(entry.text)) {
      const value = parseCount(entry.text);
      if (!(value >= 0 && value < Infinity))
        throw refusal(entry, 'its value is not a count of posts.');
      readings.push({ time, value });
    }
  }

  // A totals row says so or, in any language, holds the sum of the others.
  const sum = readings.reduce((total, { value }) => total + value, 0);
  const stray = undated.find(({ date = '', text }) => {
    const holdsSum = sum > 0 && parseCount(text) === sum;
    return !holdsSum && !TOTAL.test(date) && !TOTAL.test(text);
  });
  if (stray) throw refusal(stray, 'its timestamp is missing, or is no date and time.');

  // X's pages come newest first, and the counts within a page oldest first.
  readings.sort((a, b) => a.time - b.time);
  const [first] = readings;
  const last = readings.at(-1);
  if (!first || !last) throw new InputError(`${name}: there are no counts in it.`);
  if (last.time - first.time > MAX_YEARS * 366 * DAY)
    throw new InputError(`${name}: the file spans more than ${MAX_YEARS} years.`);
  return startsMidPeriod(readings) ? readings.slice(1) : readings;
}

function parseCount(text: string): number {
  // A count is whole, so three digits after a separator are thousands.
  const digits = text
    .trim()
    .replace(/^[1-9]\d{0,2}([,.' \u00a0\u202f]\d{3})+$/, (grouped) => grouped.replace(/\D/g, ''));
  return Number(digits.replace(',', '.'));
}

/** X's first count starts when the search does. Its short period would be taken for that of every row. */
function startsMidPeriod([first, second, third]: Reading[]): boolean {
  if (!first || !second || !third) return false;
  const period = third.time - second.time;
  const firstPeriod = second.time - first.time;
  return firstPeriod > 0 && firstPeriod < period && second.time % period === 0;
}
