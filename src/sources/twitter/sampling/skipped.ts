// The ranges that were counted and not read. Keeping them lets a larger budget read them later, and buy no post twice.
import type { VolumeChange } from '../../../domain/ports/source.ts';
import { SLOT } from '../../../domain/rollup.ts';
import { floorTo, iso } from '../../../util/time.ts';
import { type CursorUpdate, raiseBound, type SearchCursor } from '../cursor.ts';
import { maxId, minId } from '../ids.ts';
import { type IdRange, listReadIds, type Served, type Times, toTimes } from '../range.ts';

/** More than one for each five minutes of a week. Past it the oldest stay counted, and are never read. */
const MAX_SKIPPED = 2400;

/** The new ids below `top`, and those that are owed. Newest first. */
export function listUnread({ bound, owed }: SearchCursor, top: bigint): IdRange[] {
  return bound < top ? [{ from: bound, to: top }, ...owed] : owed;
}

export function skipUnread(cursor: SearchCursor, top: bigint): SearchCursor {
  const ranges = [...listUnread(cursor, top), ...(cursor.skipped ?? [])];
  const skipped: IdRange[] = [];
  for (const { from, to } of ranges.sort((a, b) => (a.to > b.to ? -1 : 1))) {
    const above = skipped.at(-1);
    if (above?.from === to) above.from = from;
    else skipped.push({ from, to });
  }
  const raised = raiseBound(cursor, maxId(top, cursor.bound));
  return { ...raised, owed: [], skipped: skipped.slice(0, MAX_SKIPPED) };
}

/** The skipped ids that lie next below `position`. */
export function findSkippedBelow(
  { skipped = [] }: SearchCursor,
  position: bigint,
): IdRange | undefined {
  const range = skipped.find(({ from }) => from < position);
  return range && { from: range.from, to: minId(range.to, position) };
}

/** Records one reply to a search of skipped ids. Returns nothing if the reply shows no part of them to be read. */
export function recordRead(
  cursor: SearchCursor,
  range: IdRange,
  reply: Served,
): CursorUpdate | undefined {
  const ids = listReadIds(range, reply);
  if (!ids) return undefined;

  const read = { from: reply.last ? range.from : ids.reduce(minId), to: range.to };
  const skipped = (cursor.skipped ?? [])
    .flatMap(({ from, to }) => [
      { from: maxId(from, read.to), to },
      { from, to: minId(to, read.from) },
    ])
    .filter(({ from, to }) => from < to);

  // X counts some posts that it never serves, so a slot that has been read whole drops its count.
  const stillSkipped = listSlots(skipped, toTimes(read));
  const volumes = [...listSlots([read], toTimes(read))]
    .filter((start) => !stillSkipped.has(start))
    .map((start): VolumeChange => ({ start: iso(start) }));
  return { cursor: { ...cursor, skipped: skipped.slice(0, MAX_SKIPPED) }, gaps: [], volumes };
}

/** The starts of the slots that touch both `within` and one of the ranges. */
export function listSlots(ranges: readonly IdRange[], within: Times): Set<number> {
  const slots = new Set<number>();
  for (const { from, to } of ranges.map(toTimes)) {
    const first = floorTo(SLOT, Math.max(from, within.from));
    for (let start = first; start < Math.min(to, within.to); start += SLOT) slots.add(start);
  }
  return slots;
}
