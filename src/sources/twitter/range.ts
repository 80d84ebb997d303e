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

export const contains = (range: IdRange, id: bigint): boolean => range.from <= id && id < range.to;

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
export function toUnread({ from, to, sample }: IdRange): Unread {
  const span = { from: iso(getIdTime(from)), to: iso(getIdTime(to - 1n) + 1) };
  if (!sample) return span;
  const hours = Math.max(SECOND, getIdTime(sample.top) - getIdTime(to)) / HOUR;
  return { ...span, postsPerHour: Number((sample.posts / hours).toPrecision(4)) };
}
