import { SLOT } from '../pipeline/rollup.ts';
import { DAY } from '../pipeline/time.ts';

export const SLOTS_A_DAY = DAY / SLOT;

/** Two of each weekday, and short enough to follow a topic that grows. */
export const HISTORY_DAYS = 14;

/** In slots: a quarter of an hour shows a burst, and an hour shows a swell. */
const WINDOWS = [3, 12] as const;

/** Fewer posts than this, or less than twice the usual, are no news, however steady the topic. */
const LEAST_POSTS = 10;

/** The two constants that `npm run spikes` chooses. */
export interface SpikeRule {
  /** Which day's peak is the yardstick: 0 for the calmest day, 1 for the wildest. */
  rank: number;
  /** The `height` from which a volume is a spike. */
  times: number;
}

export const SPIKE_RULE: SpikeRule = { rank: 0.9, times: 1.25 };

export interface Volume {
  slots: number;
  posts: number;
  usual: number;
  /** How far above the usual this is, in multiples of how far a busy day's peak goes. */
  height: number;
}

/**
 * Measures the slots just before `end` against the days before them, and gives the window that stands out most.
 * `counts` are posts for each five minutes, with NaN where nobody knows.
 */
export function volumeAt(counts: ArrayLike<number>, end: number, rank: number = SPIKE_RULE.rank): Volume | undefined {
  return WINDOWS.flatMap((slots) => measure(counts, end, slots, rank) ?? []).sort((a, b) => b.height - a.height)[0];
}

/** A spike's size, in posts for its last quarter of an hour, and the size at which it deserves a second alert. */
export const sizeAt = (counts: ArrayLike<number>, end: number): number => postsIn(counts, end, WINDOWS[0]);
export const muchBigger = (size: number): number => 5 * size;

/** What is known of a window is enough to show a spike. */
function postsIn(counts: ArrayLike<number>, end: number, slots: number): number {
  let posts = 0;
  for (let at = end - slots; at < end; at++) posts += counts[at] || 0;
  return posts;
}

function measure(counts: ArrayLike<number>, end: number, slots: number, rank: number): Volume | undefined {
  const posts = postsIn(counts, end, slots);
  if (posts < LEAST_POSTS) return undefined;

  const days = Array.from(
    { length: HISTORY_DAYS },
    (_, back) => dayBefore(counts, end - slots - back * SLOTS_A_DAY, slots) ?? [],
  ).flat();
  // Without a whole day to compare with, a daily rhythm would pass for a spike.
  if (days.length === 0) return undefined;

  const usual = quantile(
    days.map(({ mean }) => mean),
    0.5,
  );
  const peak = quantile(
    days.map((day) => day.peak),
    rank,
  );
  const reach = Math.max(usual, peak - usual, 1);
  return { slots, posts, usual, height: (posts - usual) / reach };
}

/** The mean and the highest sum of `slots` in a row, over the day before `end`, if nearly all of that day is known. */
function dayBefore(counts: ArrayLike<number>, end: number, slots: number): { mean: number; peak: number } | undefined {
  let [known, total, peak, sum] = [0, 0, 0, 0];
  const first = Math.max(0, end - SLOTS_A_DAY);
  for (let at = first; at < end; at++) {
    const count = counts[at] as number;
    if (!Number.isNaN(count)) known++;
    total += count || 0;
    sum += (count || 0) - ((at - slots >= first && counts[at - slots]) || 0);
    if (sum > peak) peak = sum;
  }
  return known >= 0.9 * SLOTS_A_DAY ? { mean: (total * slots) / known, peak } : undefined;
}

const quantile = (values: number[], rank: number): number =>
  values.sort((a, b) => a - b)[Math.round(rank * (values.length - 1))] ?? 0;
