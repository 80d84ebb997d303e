import type { FoundGaps, VolumeChange } from '../../domain/ports/source.ts';
import { maxId, minId } from './ids.ts';
import { type IdRange, listReadIds, type Served, toUnread, trimRead } from './range.ts';
import type { Rates } from './sampling/rates.ts';

export const MAX_OWED = 100;

const TOO_OLD = 'X searches only the last seven days.';
const TOO_MANY = `More than ${MAX_OWED} ranges were owed, so the oldest was given up.`;

/** Every id below `bound` has been read, is owed or skipped, or lies in a gap. The query plays no part, so it can change. */
export interface SearchCursor {
  bound: bigint;
  /** Where the bound stood before seven days without a good poll forced it up. */
  lostFrom?: bigint;
  /** Newest first. */
  owed: IdRange[];
  /** Counted and left unread on purpose. Newest first. */
  skipped?: IdRange[];
  rates?: Rates;
  /** Present while the topic is sampled: the posts that the regular sample has saved up. */
  credit?: number;
  refusal?: CountRefusal;
}

/** X would not count. */
export interface CountRefusal {
  message: string;
  retryAt: number;
  /** The volumes from this time on are rough. */
  roughFrom?: number;
}

/** A new cursor, and what was given up on the way to it. */
export interface CursorUpdate {
  cursor: SearchCursor;
  gaps: FoundGaps;
  volumes?: VolumeChange[];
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
  reply: Served,
): CursorUpdate | undefined {
  const ids = listReadIds(range, reply);
  if (!ids) return undefined;

  const rest = reply.last ? undefined : trimRead(range, ids);
  const left = rest && rest.from < rest.to ? [rest] : [];
  const wasOwed = range.to <= cursor.bound;
  if (wasOwed) {
    const owed = cursor.owed.flatMap((old) => (old.to === range.to ? left : old));
    return { cursor: { ...cursor, owed }, gaps: [] };
  }
  const owed = [...left, ...cursor.owed];
  return {
    cursor: { ...raiseBound(cursor, range.to), owed: owed.slice(0, MAX_OWED) },
    gaps: owed.slice(MAX_OWED).map((lost) => toGap(lost, lost.to, TOO_MANY)),
  };
}

export const raiseBound = (
  { lostFrom: _, ...cursor }: SearchCursor,
  bound: bigint,
): SearchCursor => ({
  ...cursor,
  bound,
});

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
  // What was skipped has been counted, so it leaves no gap.
  const skipped = cursor.skipped
    ?.filter((range) => range.to > horizon)
    .map(({ from, to }) => ({ from: maxId(from, horizon), to }));
  const kept = { ...cursor, owed, ...(skipped && { skipped }) };
  if (cursor.bound >= horizon) return { cursor: kept, gaps };

  const lostFrom = cursor.lostFrom ?? cursor.bound;
  const neverPolled = toGap({ from: lostFrom, to: horizon }, horizon, reason);
  return { cursor: { ...kept, bound: horizon, lostFrom }, gaps: [neverPolled, ...gaps] };
}

// It starts where the range first did, so that it replaces the shorter gap reported before.
function toGap(range: IdRange, to: bigint, reason: string): FoundGaps[number] {
  const span = toUnread({ from: range.lostFrom ?? range.from, to });
  return { ...toUnread(range), ...span, reason };
}
