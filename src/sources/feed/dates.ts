import { parseDate } from '../../importer/dates.ts';
import { DAY } from '../../util/time.ts';

/** The first of these that is a date. Nothing is guessed from `01/02/2026`, or from an unknown zone. */
export function parseItemDate(spellings: (string | undefined)[]): number | undefined {
  for (const spelling of spellings) {
    // RFC 822's name for UTC.
    const text = spelling?.replace(/\bUT$/, 'GMT') ?? '';
    const time = parseDate(text, 'dmy');
    // Software writes the start of 1970, or the year 1, for a date that it does not have.
    if (time === undefined || time < DAY || /(^|\s)0001\b/.test(text)) continue;
    if (time === parseDate(text, 'mdy')) return time;
  }
  return undefined;
}
