import { excerpt, InputError } from '../domain/problem.ts';
import { readDate } from './dates.ts';
import type { DateOrder, Entry } from './types.ts';
import { correctByXId } from './x-times.ts';

/** Reads a whole file to learn from its dates whether the day or the month comes first, unless that is `given`. */
export async function detectDateOrder(
  entries: AsyncIterable<Entry> | Iterable<Entry>,
  name: string,
  given?: DateOrder,
): Promise<DateOrder> {
  const first: Partial<Record<DateOrder | 'either', Entry>> = {};
  for await (const entry of entries) {
    if (given || !entry.date || /^\d{4}/.test(entry.date)) continue;
    let dmy = readDate(entry.date, 'dmy');
    let mdy = readDate(entry.date, 'mdy');
    if (dmy?.time === mdy?.time) continue;
    // The time in an id of X's can settle it.
    if (dmy && correctByXId(entry, dmy) !== undefined) mdy = undefined;
    else if (mdy && correctByXId(entry, mdy) !== undefined) dmy = undefined;

    let fits: DateOrder | 'either' = 'either';
    if (dmy === undefined) fits = 'mdy';
    if (mdy === undefined) fits = 'dmy';
    // Dates with dots have the day first, unless one of them shows otherwise.
    if (fits === 'either' && /^\d+\.\d+\./.test(entry.date)) continue;
    first[fits] ??= entry;
  }

  const { dmy, mdy, either } = first;
  const shown = ({ date = '', line }: Entry): string => `"${excerpt(date)}" (line ${line})`;
  const cure = 'Give --date-order dmy or --date-order mdy.';
  if (dmy && mdy)
    throw new InputError(
      `${name}: ${shown(dmy)} has the day first, and ${shown(mdy)} the month. ${cure}`,
    );
  if (either && !dmy && !mdy)
    throw new InputError(
      `${name}: day and month cannot be told apart in ${shown(either)}. ${cure}`,
    );
  return given ?? (mdy ? 'mdy' : 'dmy');
}
