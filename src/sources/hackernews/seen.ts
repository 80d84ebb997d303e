// The items that a topic has taken, so that reading a span again gives only what is new in it.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { floorTo, HOUR } from '../../util/time.ts';

/** Ids, by the hour in which they were written. */
export type Seen = Map<number, Set<number>>;

/** Room for three days of all of Hacker News, whose ids are consecutive. */
const MAX_LENGTH = 16_000;

/** Gives whether the item is new. */
export function markSeen(seen: Seen, id: number, time: number): boolean {
  const hour = floorTo(HOUR, time);
  const ids = seen.get(hour) ?? new Set();
  if (ids.has(id)) return false;
  seen.set(hour, ids.add(id));
  return true;
}

/** Packs the hours from `since` on. If the oldest do not fit, `floor` is the time from which the rest are whole. */
export function packSeen(seen: Seen, since: number): { packed: string; floor: number } {
  let hours = [...seen].filter(([hour]) => hour + HOUR > since).sort(([a], [b]) => a - b);
  let floor = 0;
  for (;;) {
    const rows = hours.map(([hour, ids]) => [hour / HOUR, ...toSteps(ids)]);
    const packed = deflateRawSync(JSON.stringify(rows)).toString('base64');
    if (packed.length <= MAX_LENGTH) return { packed, floor };
    const dropped = Math.ceil(hours.length / 10);
    floor = (hours[dropped - 1]?.[0] ?? 0) + HOUR;
    hours = hours.slice(dropped);
  }
}

export function unpackSeen(packed: string): Seen {
  const rows: number[][] = JSON.parse(inflateRawSync(Buffer.from(packed, 'base64')).toString());
  return new Map(rows.map(([hour = 0, ...steps]) => [hour * HOUR, fromSteps(steps)]));
}

/** The steps from one id to the next are small, and so compress well. */
const toSteps = (ids: Set<number>): number[] =>
  [...ids].sort((a, b) => a - b).map((id, at, sorted) => id - (sorted[at - 1] ?? 0));

function fromSteps(steps: number[]): Set<number> {
  const ids = new Set<number>();
  let id = 0;
  for (const step of steps) {
    id += step;
    ids.add(id);
  }
  return ids;
}
