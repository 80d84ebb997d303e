import { getIdTime } from '../sources/twitter/ids.ts';
import { DAY, HOUR, MINUTE } from '../util/time.ts';
import type { StatedDate } from './dates.ts';
import type { Entry } from './types.ts';

const LINK = /^https?:\/\/(?:\w+\.)?(?:twitter|x)\.com\/[\w/]{1,40}\/status(?:es)?\/(\d{1,19})\b/;

const MAX_OFFSET = 14 * HOUR;
const OFFSET_STEP = 15 * MINUTE;

export const findLinkedId = (link = ''): string | undefined => LINK.exec(link)?.[1];

/** The time that an id holds, if it could be one of X's. Those from before November 2010 hold none. */
export function readIdTime(id = ''): number | undefined {
  if (!/^\d{17,19}$/.test(id)) return undefined;
  const time = getIdTime(BigInt(id));
  return time < Date.now() + DAY ? time : undefined;
}

/** The time of a row without a date, if it is sure to be from X. */
export const findXTime = ({ url, id, hasXId }: Entry): number | undefined =>
  readIdTime(findLinkedId(url)) ?? (hasXId ? readIdTime(id) : undefined);

/** The true time of a date without a zone, if the row has an id or link of X's that fits that date. */
export function correctByXId({ url, id }: Entry, date: StatedDate): number | undefined {
  const time = readIdTime(findLinkedId(url) ?? id);
  if (time === undefined) return undefined;
  const gap = date.time - time;
  if (!date.hasClock) return gap <= MAX_OFFSET && gap > -DAY - MAX_OFFSET ? time : undefined;
  const offset = Math.round(gap / OFFSET_STEP) * OFFSET_STEP;
  // A spreadsheet drops the seconds.
  const fits = Math.abs(offset) <= MAX_OFFSET && Math.abs(gap - offset) <= MINUTE;
  return fits ? date.time - offset : undefined;
}
