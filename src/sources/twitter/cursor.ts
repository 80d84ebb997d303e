import type { FoundGaps } from '../../domain/ports/source.ts';
import { lower } from './ids.ts';
import { below, contains, type Range, unread } from './range.ts';

export const MAX_OWED = 100;

const TOO_OLD = 'X searches only the last seven days.';
const TOO_MANY = `More than ${MAX_OWED} ranges were owed, so the oldest was given up.`;

/** Every id below `bound` has been read, is owed, or lies in a gap. The query plays no part, so it can change. */
export interface Cursor {
  bound: bigint;
  /** Where the bound stood before seven days without a good poll forced it up. */
  lostFrom?: bigint;
  /** Newest first. */
  owed: Range[];
}

/** A new cursor, and what was given up on the way to it. */
export interface Move {
  cursor: Cursor;
  gaps: FoundGaps;
}

/** The newest range that is still to be read below `ceiling`. */
export function nextRange({ bound, lostFrom, owed }: Cursor, ceiling: bigint): Range | undefined {
  return bound < ceiling
    ? { from: bound, to: ceiling, lostFrom }
    : owed.find((range) => range.to <= ceiling);
}

/** Records one reply to a search of `range`. Returns nothing if the reply shows no part of the range to be read. */
export function advance(
  cursor: Cursor,
  range: Range,
  reply: { ids: bigint[]; last: boolean },
): Move | undefined {
  // An id from outside the range says nothing about how much of the range is left.
  const ids = reply.ids.filter((id) => contains(range, id));
  if (ids.length === 0 && !reply.last) return undefined;

  const left = reply.last ? [] : [below(range, ids)].filter(({ from, to }) => from < to);
  if (range.to <= cursor.bound) {
    return {
      cursor: { ...cursor, owed: cursor.owed.flatMap((old) => (old.to === range.to ? left : old)) },
      gaps: [],
    };
  }
  const owed = [...left, ...cursor.owed];
  return {
    cursor: { bound: range.to, owed: owed.slice(0, MAX_OWED) },
    gaps: owed.slice(MAX_OWED).map((lost) => gap(lost, lost.to, TOO_MANY)),
  };
}

/** Gives up every id below `horizon`. */
export function expire(cursor: Cursor, horizon: bigint, reason: string = TOO_OLD): Move {
  const clip = (range: Range): Range =>
    range.from < horizon
      ? { ...range, from: horizon, lostFrom: range.lostFrom ?? range.from }
      : range;

  const owed = cursor.owed.filter((range) => range.to > horizon).map(clip);
  const gaps = cursor.owed
    .filter((range) => range.from < horizon)
    .map((range) => gap(range, lower(range.to, horizon), reason));
  if (cursor.bound >= horizon) return { cursor: { ...cursor, owed }, gaps };

  const lostFrom = cursor.lostFrom ?? cursor.bound;
  const neverPolled = gap({ from: lostFrom, to: horizon }, horizon, reason);
  return { cursor: { bound: horizon, lostFrom, owed }, gaps: [neverPolled, ...gaps] };
}

// It starts where the range first did, so that it replaces the shorter gap reported before.
function gap(range: Range, to: bigint, reason: string): FoundGaps[number] {
  return { ...unread(range), ...unread({ from: range.lostFrom ?? range.from, to }), reason };
}
