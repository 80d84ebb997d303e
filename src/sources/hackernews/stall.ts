// The search's index has been known to stand still for 36 hours, and then to fill in, in no order.
import type { Problem } from '../../domain/problem.ts';
import { HOUR, iso } from '../../util/time.ts';
import { formatDuration } from '../../util/wording.ts';
import type { Stall } from './cursor.ts';

/** Hacker News has several items a minute, even at night. */
const STALLED_AFTER = HOUR;

/** For so long after a stall, every poll reads all of it again. */
const FILLING_TIME = 3 * HOUR;

export const isStalled = (indexed: number, now: number): boolean => now - indexed > STALLED_AFTER;

/** `indexed` is the time of the index's newest item. */
export function trackStall(
  stall: Stall | undefined,
  indexed: number,
  now: number,
): Stall | undefined {
  if (isStalled(indexed, now)) return { from: Math.min(stall?.from ?? indexed, indexed) };
  if (!stall) return undefined;
  const { from, ended = now } = stall;
  return now - ended < FILLING_TIME ? { from, ended } : undefined;
}

export const describeStall = (indexed: number, now: number): Problem => ({
  code: 'hackernews-behind',
  message: `The search of Hacker News is ${formatDuration(now - indexed)} behind: it has nothing after ${iso(indexed)}.`,
  cure: 'Nothing needs doing. What it has missed is read once it catches up.',
  deferred: true,
});
