// What a topic's volume is like on an ordinary day. Each figure is a median over days, which a past incident does not move.

import { SLOT } from '../../domain/rollup.ts';
import { DAY, HOUR } from '../../util/time.ts';
import { pickLowerMedian } from './median.ts';

export const SLOTS_A_DAY = DAY / SLOT;

/** Two of each weekday, and short enough to follow a topic that grows. */
export const HISTORY_DAYS = 14;

/** "This time of day" reaches two hours either way, so that a daily peak may come early or late, or move with the clocks. */
const NEARBY_SLOTS = (2 * HOUR) / SLOT;

/** A peak that came at this time on so many days running is a habit, though most of the history lacks it. */
const HABIT_DAYS = 3;

/** A span of which less is known may be missing its peak. */
const MIN_KNOWN_SHARE = 0.9;

/** Each figure is in posts for one window. */
export interface Baseline {
  /** The mean at this time of day. */
  usual: number;
  /** How far a typical day's peak rises above a typical day's mean. */
  dailyRise: number;
  /** The typical peak at this time of day, unless too little of it is known. */
  nearbyPeak?: number;
}

interface Summary {
  mean: number;
  peak: number;
}

/** The baseline for the window of `slots` that ends at `end`. There is none until nearly a whole day is known. */
export function measureBaseline(
  counts: ArrayLike<number>,
  end: number,
  slots: number,
): Baseline | undefined {
  const wholeDays: (Summary | undefined)[] = [];
  const sameTimes: (Summary | undefined)[] = [];
  for (let daysAgo = 1; daysAgo <= HISTORY_DAYS; daysAgo++) {
    const endThen = end - daysAgo * SLOTS_A_DAY;
    // Days begin before this time of day, or a daily peak that came earlier yesterday would fall outside the last one.
    const dayStart = endThen - NEARBY_SLOTS;
    wholeDays.push(summarize(counts, { from: dayStart, to: dayStart + SLOTS_A_DAY, slots }));
    sameTimes.push(
      summarize(counts, { from: dayStart - slots, to: endThen + NEARBY_SLOTS, slots }),
    );
  }

  const day = pickTypical(wholeDays);
  // Without a whole day to compare with, a daily rhythm would pass for a spike.
  if (!day) return undefined;

  const nearby = pickTypical(sameTimes);
  const habit = Math.min(...sameTimes.slice(0, HABIT_DAYS).map((summary) => summary?.peak ?? 0));
  return {
    usual: (nearby ?? day).mean,
    dailyRise: Math.max(day.peak, habit) - day.mean,
    nearbyPeak: nearby && Math.max(nearby.peak, habit),
  };
}

/** The mean and the highest sum of `slots` in a row within a span, if nearly all of the span is known. */
function summarize(
  counts: ArrayLike<number>,
  { from, to, slots }: { from: number; to: number; slots: number },
): Summary | undefined {
  const first = Math.max(0, from);
  let known = 0;
  let total = 0;
  let inWindow = 0;
  let peak = 0;
  for (let at = first; at < to; at++) {
    const count = counts[at] as number;
    if (!Number.isNaN(count)) {
      known++;
      total += count;
      inWindow += count;
    }
    if (at - slots >= first) inWindow -= counts[at - slots] || 0;
    if (inWindow > peak) peak = inWindow;
  }
  if (known < MIN_KNOWN_SHARE * (to - from)) return undefined;
  return { mean: (total * slots) / known, peak };
}

function pickTypical(summaries: (Summary | undefined)[]): Summary | undefined {
  const known = summaries.filter((summary) => summary !== undefined);
  if (known.length === 0) return undefined;
  return {
    mean: pickLowerMedian(known.map(({ mean }) => mean)),
    peak: pickLowerMedian(known.map(({ peak }) => peak)),
  };
}
