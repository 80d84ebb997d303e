import type { FoundGaps } from '../../domain/ports/source.ts';
import { minId } from './ids.ts';
import { contains, type IdRange, toUnread, trimRead } from './range.ts';

export const MAX_OWED = 100;

const TOO_OLD = 'X searches only the last seven days.';
const TOO_MANY = `More than ${MAX_OWED} ranges were owed, so the oldest was given up.`;

/** Every id below `bound` has been read, is owed, or lies in a gap. The query plays no part, so it can change. */
export interface SearchCursor {
  bound: bigint;
  /** Where the bound stood before seven days without a good poll forced it up. */
  lostFrom?: bigint;
  /** Newest first. */
  owed: IdRange[];
}

/** A new cursor, and what was given up on the way to it. */
export interface CursorUpdate {
  cursor: SearchCursor;
  gaps: FoundGaps;
}

/** The newest range that is still to be read below `ceiling`. */
export function nextRange(
  { bound, lostFrom, owed }: SearchCursor,
  ceiling: bigint,
): IdRange | undefined {
  if (bound < ceiling) return { from: bound, to: ceiling, lostFrom };
  return owed.find((range) => range.to <= ceiling);
}

/** Records one reply to a search of `range`. Returns nothing if the reply shows no part of the range to be read. */
export function advance(
  cursor: SearchCursor,
  range: IdRange,
  reply: { ids: bigint[]; last: boolean },
): CursorUpdate | undefined {
  // An id from outside the range says nothing about how much of the range is left.
  const ids = reply.ids.filter((id) => contains(range, id));
  if (ids.length === 0 && !reply.last) return undefined;

  const rest = reply.last ? undefined : trimRead(range, ids);
  const left = rest && rest.from < rest.to ? [rest] : [];
  const wasOwed = range.to <= cursor.bound;
  if (wasOwed) {
    const owed = cursor.owed.flatMap((old) => (old.to === range.to ? left : old));
    return { cursor: { ...cursor, owed }, gaps: [] };
  }
  const owed = [...left, ...cursor.owed];
  return {
    cursor: { bound: range.to, owed: owed.slice(0, MAX_OWED) },
    gaps: owed.slice(MAX_OWED).map((lost) => toGap(lost, lost.to, TOO_MANY)),
  };
}

/** Gives up every id below `horizon`. */
export function expire(
  cursor: SearchCursor,
  horizon: bigint,
  reason: string = TOO_OLD,
): CursorUpdate {
  const clip = (range: IdRange): IdRange =>
    range.from < horizon
      ? { ...range, from: horizon, lostFrom: range.lostFrom ?? range.from }
      : range;

  const owed = cursor.owed.filter((range) => range.to > horizon).map(clip);
  const gaps = cursor.owed
    .filter((range) => range.from < horizon)
    .map((range) => toGap(range, minId(range.to, horizon), reason));
  if (cursor.bound >= horizon) return { cursor: { ...cursor, owed }, gaps };

  const lostFrom = cursor.lostFrom ?? cursor.bound;
  const neverPolled = toGap({ from: lostFrom, to: horizon }, horizon, reason);
  return { cursor: { bound: horizon, lostFrom, owed }, gaps: [neverPolled, ...gaps] };
}

// It starts where the range first did, so that it replaces the shorter gap reported before.
function toGap(range: IdRange, to: bigint, reason: string): FoundGaps[number] {
  const span = toUnread({ from: range.lostFrom ?? range.from, to });
  return { ...toUnread(range), ...span, reason };
}
