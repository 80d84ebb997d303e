import { getIdTime } from '../sources/twitter/ids.ts';
import { SECOND } from '../util/time.ts';
import { readDate } from './dates.ts';
import type { DateOrder, Entry } from './types.ts';
import { correctByXId, findXTime } from './x-times.ts';
import { toUtc } from './zones.ts';

/** When a record was written, or why that cannot be told. It has neither if it is undated. */
export interface EntryTime {
  time?: number;
  fault?: string;
  /** Set when a clock was taken to show UTC for want of a zone. */
  isAssumedUtc?: boolean;
}

const UNREADABLE =
  'Its date cannot be read. Write it like 2026-12-21 10:30, or give --date-column.';
const UNKNOWN_ZONE = 'Its time zone is not known. Name it with --timezone, such as Asia/Kolkata.';

/** The zone is the date's own, else the one that an id of X's shows, else the file's, else `timezone`. */
export function readEntryTime(entry: Entry, order: DateOrder, timezone?: string): EntryTime {
  const date = entry.date === undefined ? undefined : readDate(entry.date, order);
  if (entry.version && idTellsTime(entry.version, date?.time))
    return { time: getIdTime(BigInt(entry.id ?? entry.version)) };
  if (!date) {
    const time = findXTime(entry);
    return time === undefined && entry.date ? { fault: UNREADABLE } : { time };
  }
  if (date.hasZone) return { time: date.time };

  const time =
    correctByXId(entry, date) ??
    (entry.zone ? toUtc(date.time, entry.zone) : undefined) ??
    (timezone ? toUtc(date.time, timezone) : undefined);
  if (time !== undefined) return time < 0 ? { fault: UNREADABLE } : { time };
  if (date.unknownZone || (entry.zone && date.hasClock)) return { fault: UNKNOWN_ZONE };
  return { time: date.time, isAssumedUtc: date.hasClock };
}

/** X's own posts are dated by their ids, as polled ones are, so that a post that comes both ways is stored once. */
function idTellsTime(version: string, stated: number | undefined): boolean {
  // Ids from before November 2010 hold no time.
  if (stated === undefined) return version.length >= 15;
  return Math.abs(getIdTime(BigInt(version)) - stated) < 2 * SECOND;
}
