// Whether a run of time without posts is more than chance, the time of day and the day of the week explain.

import { SLOT } from '../../domain/rollup.ts';
import type { TopicAlerts } from '../../settings/types.ts';
import { DAY, HOUR, MINUTE } from '../../util/time.ts';
import { pickLowerMedian } from './median.ts';

/**
 * Real posts come in bursts, so a Poisson test of their number finds silence everywhere. What is counted instead is
 * active quarters: quarters of an hour with any post at all. A thread or a spike is then only a few of them.
 */
export const QUARTER = 15 * MINUTE;

/** How many usually active quarters a lull must cover. */
export const QUARTERS_NEEDED: Record<TopicAlerts['sensitivity'], number> = {
  high: 10,
  normal: 14,
  low: 22,
};

const SLOTS_A_QUARTER = QUARTER / SLOT;
const QUARTERS_A_DAY = DAY / QUARTER;
const MIN_DAYS = 2;

/** From Friday 18:00 to Monday 08:00 UTC, which covers the waking hours of Saturday and Sunday in nearly every zone. */
const WEEKEND = { firstStart: Date.UTC(1970, 0, 2, 18), length: 62 * HOUR };

/** Posts in each quarter of an hour from `start`, with NaN where nobody knows. */
export interface Quarters {
  start: number;
  posts: number[];
}

interface Activity {
  posts: number;
  activeQuarters: number;
}

export interface Lull {
  from: number;
  to: number;
  /** What the same hours usually have. */
  usual: Activity;
}

/** Sums five-minute slots, leaving out an unfinished last quarter. One post makes a quarter known to be active. */
export function groupQuarters(start: number, slots: readonly number[]): Quarters {
  const posts: number[] = [];
  for (let at = 0; at + SLOTS_A_QUARTER <= slots.length; at += SLOTS_A_QUARTER) {
    const counts = slots.slice(at, at + SLOTS_A_QUARTER);
    const known = counts.reduce((sum, count) => sum + (count || 0), 0);
    posts.push(known === 0 && counts.some(Number.isNaN) ? Number.NaN : known);
  }
  return { start, posts };
}

/** The unbroken run of quarters at the end that are known to have no posts. It may be of no length. */
export function measureLull(quarters: Quarters): Lull {
  const { start, posts } = quarters;
  const first = posts.findLastIndex((count) => count !== 0) + 1;
  const usual = { posts: 0, activeQuarters: 0 };
  for (let from = first; from < posts.length; from += QUARTERS_A_DAY) {
    const length = Math.min(QUARTERS_A_DAY, posts.length - from);
    const part = Array.from({ length }, (_, offset) => from + offset);
    const expected = expectActivity(quarters, part, first);
    usual.posts += expected.posts;
    usual.activeQuarters += expected.activeQuarters;
  }
  return { from: start + first * QUARTER, to: start + posts.length * QUARTER, usual };
}

/** What up to a day of quarters has on the median day before the lull or, if that is less, on the same weekday. */
function expectActivity({ start, posts }: Quarters, part: number[], lullStart: number): Activity {
  const readDays = (quarters: number[], step: number): Activity[] => {
    const days: Activity[] = [];
    for (let back = step * QUARTERS_A_DAY; back < posts.length; back += step * QUARTERS_A_DAY) {
      const earlier = quarters.map((at) => at - back).filter((at) => at >= 0 && at < lullStart);
      const known = earlier
        .map((at) => posts[at] as number)
        .filter((count) => !Number.isNaN(count));
      if (2 * known.length > quarters.length) days.push(sumActivity(known));
    }
    return days;
  };

  const sameWeekdays = readDays(part, 7);
  // Until a weekend has been seen, it may be that this topic always rests then.
  const judged =
    sameWeekdays.length > 0 ? part : part.filter((at) => !isWeekend(start + at * QUARTER));
  const expected = (figure: keyof Activity, quarters: number[]): number => {
    const days = readDays(quarters, 1);
    if (days.length < MIN_DAYS) return 0;
    const typical = pickLowerMedian(days.map((day) => day[figure]));
    if (sameWeekdays.length === 0) return typical;
    return Math.min(
      typical,
      sameWeekdays.reduce((sum, day) => sum + day[figure], 0) / sameWeekdays.length,
    );
  };
  return { posts: expected('posts', part), activeQuarters: expected('activeQuarters', judged) };
}

const sumActivity = (counts: number[]): Activity => ({
  posts: counts.reduce((sum, count) => sum + count, 0),
  activeQuarters: counts.filter((count) => count > 0).length,
});

const isWeekend = (time: number): boolean =>
  (time - WEEKEND.firstStart) % (7 * DAY) < WEEKEND.length;
