import { InputError } from '../domain/problem.ts';
import { DAY } from '../util/time.ts';
import { parseDate } from './dates.ts';
import type { DateOrder, Entry, FileOptions } from './types.ts';

const MAX_YEARS = 20;

/** A `timestamp,value` table is read as a file of posts whose text is a number. */
export const READING_COLUMNS: FileOptions = {
  input: 'csv',
  textColumn: 'value',
  cure: 'Name them timestamp and value.',
};

export async function* parseReadings(
  entries: Iterable<Entry>,
  name: string,
  order: DateOrder,
): AsyncIterable<{ time: number; value: number }> {
  let first = Infinity;
  let previous = 0;
  let found = false;
  for (const { line, text, date, fault } of entries) {
    const refusal = (why: string): InputError => new InputError(`${name}, line ${line}: ${why}`);
    const time = date === undefined ? undefined : parseDate(date, order);
    if (fault) throw refusal(fault);
    if (time === undefined) throw refusal('its timestamp is missing, or is no date and time.');
    if (time < previous)
      throw refusal('it is earlier than the row before. Sort the file, oldest first.');
    first = Math.min(first, time);
    previous = time;
    if (time - first > MAX_YEARS * 366 * DAY)
      throw refusal(`the file spans more than ${MAX_YEARS} years.`);

    if (/^\s*(n\/?a|nan|null|-|)\s*$/i.test(text)) continue;
    // A count is whole, so three digits after a separator are thousands.
    const digits = text
      .trim()
      .replace(/^[1-9]\d{0,2}([,.' \u00a0\u202f]\d{3})+$/, (grouped) => grouped.replace(/\D/g, ''));
    const value = Number(digits.replace(',', '.'));
    if (!(value >= 0 && value < Infinity)) throw refusal('its value is not a count of posts.');
    found = true;
    yield { time, value };
  }
  if (!found) throw new InputError(`${name}: there are no counts in it.`);
}
