// What one keyword asks for next.
import { DAY, HOUR, MINUTE, SECOND } from '../../util/time.ts';
import type { Cursor, Pass, Position } from './cursor.ts';

/** Items reach the index slightly out of order. */
const OVERLAP = 15 * MINUTE;

/** A sweep reads so far back again, for items that came later still. */
const SWEEP = 3 * DAY;

export function planPass(
  { since, through, nextSweep = 0 }: Position,
  { stall, floor }: Cursor,
  indexed: number,
  now: number,
): Pass {
  if (through === undefined) return { from: since, to: now, indexed, swept: 0 };

  const isSweep = now >= nextSweep;
  const known = Math.min(through, stall?.from ?? through) - OVERLAP;
  // From where it stood, and not from now, or a long pause would lose what came late just before it.
  const again = isSweep ? Math.min(known, through - SWEEP) : known;
  const from = Math.max(since, Math.min(through, Math.max(again, floor)));
  return { from, to: now, indexed, ...(isSweep && { swept: 0 }) };
}

/** Moves past a page with items of these times. Gives the second, if any, that has more items than a page holds. */
export function advance(
  position: Position,
  pass: Pass,
  { times, isFull }: { times: number[]; isFull: boolean },
  now: number,
): { position: Position; crowded?: number } {
  const swept = pass.swept === undefined ? undefined : pass.swept + times.length;
  if (!isFull) {
    const { key, since, through = since } = position;
    const nextSweep = swept === undefined ? position.nextSweep : now + waitToSweep(swept);
    return { position: { key, since, through: Math.max(through, pass.indexed), nextSweep } };
  }

  // The page may have ended within its oldest second, so the next begins with that.
  const oldest = Math.min(...times);
  const isCrowded = oldest === Math.max(...times);
  const to = isCrowded ? oldest - SECOND : oldest;
  return {
    position: { ...position, pass: { ...pass, to, swept } },
    crowded: isCrowded ? oldest : undefined,
  };
}

/** A rare keyword's sweep is one small reply, so it is made at every poll. */
const waitToSweep = (hits: number): number =>
  Math.min(6 * HOUR, Math.floor(hits / 100) * 5 * MINUTE);
