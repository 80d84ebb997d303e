import type { Unread } from '../../domain/ports/source.ts';
import { HOUR, iso, SECOND } from '../../util/time.ts';
import { getIdTime, maxId, minId } from './ids.ts';

/** The ids from `from` up to, but not including, `to`. X serves the newest first, so reading lowers `to`. */
export interface IdRange {
  from: bigint;
  to: bigint;
  /** Where the range began before its oldest part aged away. */
  lostFrom?: bigint;
  /** How many posts were read between `to` and `top`. */
  sample?: { posts: number; top: bigint };
}

/** In milliseconds since 1970. `to` is exclusive. */
export interface Times {
  from: number;
  to: number;
}

/** What one reply to a search shows of its range. */
export interface Served {
  ids: bigint[];
  /** No page follows, so the range has nothing older. */
  last: boolean;
}

export const contains = (range: IdRange, id: bigint): boolean => range.from <= id && id < range.to;

/** The ids read from a range, or nothing if the reply shows no part of it to be read. */
export function listReadIds(range: IdRange, reply: Served): bigint[] | undefined {
  // An id from outside the range says nothing about how much of the range is left.
  const ids = reply.ids.filter((id) => contains(range, id));
  return ids.length > 0 || reply.last ? ids : undefined;
}

/** What is left of a range below the ids just read from it, of which there is at least one. */
export function trimRead(range: IdRange, ids: readonly bigint[]): IdRange {
  const { posts, top } = range.sample ?? startSample(range, ids);
  const added = ids.filter((id) => id < top).length;
  return { ...range, to: ids.reduce(minId), sample: { posts: posts + added, top } };
}

// Timing from the newest post keeps a lull after a surge from hiding it. A lone post spans no time, though.
function startSample(range: IdRange, ids: readonly bigint[]): NonNullable<IdRange['sample']> {
  return { posts: 0, top: ids.length > 1 ? ids.reduce(maxId) : range.to };
}

/** A range as a span of time that covers every id in it. */
export const toTimes = ({ from, to }: IdRange): Times => ({
  from: getIdTime(from),
  to: getIdTime(to - 1n) + 1,
});

export function toUnread(range: IdRange): Unread {
  const { to, sample } = range;
  const times = toTimes(range);
  const span = { from: iso(times.from), to: iso(times.to) };
  if (!sample) return span;
  const hours = Math.max(SECOND, getIdTime(sample.top) - getIdTime(to)) / HOUR;
  return { ...span, postsPerHour: Number((sample.posts / hours).toPrecision(4)) };
}
