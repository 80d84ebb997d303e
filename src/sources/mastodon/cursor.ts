import { z } from 'zod';
import { HOUR } from '../../util/time.ts';
import { isAfter, makeIdAt, parseIdTime, pickLater } from './ids.ts';

/** For this long, a stretch of a timeline is read again: fetched posts appear in it, and edits keep their ids. */
const REREAD_FOR = HOUR;

/** In characters. A table's column holds 32,768. */
const MAX_CURSOR_LENGTH = 30_000;

export const HASH_LENGTH = 11;

const position = z.object({
  tag: z.string(),
  /** Up to this id, the timeline needs no more reading. */
  floor: z.string(),
  /** Up to this id, it has been read at least once. */
  newest: z.string(),
  /** When it was last read from the floor. */
  rereadAt: z.number(),
  /** An id and a time by which it existed. This dates ids that tell no time. */
  sighting: z.object({ id: z.string(), at: z.number() }).optional(),
});

const common = z.object({
  /** Ids mean nothing on another server. */
  server: z.string(),
  through: z.string(),
  /** Hashes of what has been published above the floors. */
  seen: z.array(z.string()),
});

const version1 = common.extend({
  v: z.literal(1),
  floors: z.array(z.tuple([z.string(), z.string()])),
});

const version2 = common.extend({
  v: z.literal(2),
  /** The tag that has waited longest comes first. */
  positions: z.array(position),
  /** The last gap recorded, which a narrower one from another tag must not replace. */
  gap: z.object({ from: z.string(), to: z.string() }).optional(),
});

/** How far one tag's timeline has been read. */
export type Position = z.infer<typeof position>;
export type MastodonCursor = z.infer<typeof version2>;

export function parseCursor(
  saved: unknown,
  server: string,
  now: number,
): MastodonCursor | undefined {
  const { data } = z.union([version2, version1]).safeParse(saved);
  if (data?.server !== server) return undefined;
  if (data.v === 2) return data;
  const positions = data.floors.map(([tag, floor]) => ({
    tag,
    floor: lowerFloor(floor, Date.parse(data.through), now),
    newest: floor,
    rereadAt: 0,
  }));
  return { v: 2, server, through: data.through, seen: data.seen, positions };
}

/** Version 1 went by `created_at`, so a late delivery could lift its floor into the hour that is still to be reread. */
function lowerFloor(floor: string, through: number, now: number): string {
  const time = parseIdTime(floor, now);
  const isTooHigh = time !== undefined && time > through - REREAD_FOR;
  return isTooHigh ? makeIdAt(Math.max(time, through) - REREAD_FOR) : floor;
}

/** Drops the oldest hashes that do not fit. Their posts may be published again, which costs nothing. */
export function fitCursor(cursor: MastodonCursor): MastodonCursor {
  const room = MAX_CURSOR_LENGTH - JSON.stringify({ ...cursor, seen: [] }).length;
  const maxHashes = Math.floor(room / (HASH_LENGTH + '"",'.length));
  const excess = Math.max(0, cursor.seen.length - maxHashes);
  return { ...cursor, seen: cursor.seen.slice(excess) };
}

/** Whether an id is old enough to need no more reading. Never judged by `created_at`, which the sender chooses. */
export function isSettled(id: string, { sighting }: Position, now: number): boolean {
  const sightedAt = sighting && !isAfter(id, sighting.id) ? sighting.at : now;
  const existedAt = parseIdTime(id, now) ?? sightedAt;
  return now - existedAt >= REREAD_FOR;
}

/** Moves past a page's ids, oldest first. The floor follows only if nothing between it and the page was skipped. */
export function advance(
  from: Position,
  ids: string[],
  { now, skipped }: { now: number; skipped: boolean },
): Position {
  const lastSettled = skipped ? undefined : ids.findLast((id) => isSettled(id, from, now));
  const floor = pickLater(from.floor, lastSettled ?? from.floor);
  const newest = pickLater(from.newest, ids.at(-1) ?? from.newest);
  return { ...from, floor, newest };
}

/** Notes that the newest id exists by `at`, unless an earlier sighting has yet to be used. */
export function noteSighting(from: Position, at: number, reread: boolean): Position {
  const isUsed = !from.sighting || (reread && from.rereadAt - from.sighting.at >= REREAD_FOR);
  return isUsed ? { ...from, sighting: { id: from.newest, at } } : from;
}
