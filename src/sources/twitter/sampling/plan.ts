// When to count a sampled topic, and which of its posts to read. `share` is the topic's part of the budget, in posts a day.
import type { Random } from '../../../util/random.ts';
import { DAY, floorTo, MINUTE, SECOND } from '../../../util/time.ts';
import { PAGE_SIZE } from '../client.ts';
import { type Stretch, sumPosts, sumTime } from './minutes.ts';
import type { Rates } from './rates.ts';

/** A smaller share cannot buy both counts and a sample. */
export const MIN_SHARE = 20;

/** Each divides an hour or a day, so that a finished hour is soon counted. */
const INTERVALS = [5, 10, 15, 20, 30, 60, 120, 180, 360].map((minutes) => minutes * MINUTE);

/** Counts take at most this much of a share. */
const FOR_COUNTS = 0.25;

/** Counts and the regular sample take this much. The rest is held back for closer looks. */
const FOR_ROUTINE = 0.77;

/** The most that is spent at once on a long span: a first poll's lookback, or the time that Moodwire was down. */
const FOR_CATCH_UP = 0.35;

/** Well inside X's rate limit. */
const MAX_RUNS = 96;

/** A few minutes jump when they have this many times the recent rate, and more posts than chance explains. */
const JUMP = { minutes: 3, times: 2, deviations: 3 };

/** A jump to this many times the recent rate. */
const STEEP = 4;

/** X serves posts only in runs: the `size` posts just before `time`. */
export interface Run {
  time: number;
  size: number;
}

const chooseInterval = (share: number): number =>
  INTERVALS.find((interval) => DAY / interval <= FOR_COUNTS * share) ?? DAY;

export const computeCountsADay = (share: number): number => DAY / chooseInterval(share);

export function isCountDue(lastCount: number, now: number, share: number): boolean {
  // A timer may fire a little early.
  const findPeriod = (time: number): number => floorTo(chooseInterval(share), time + 30 * SECOND);
  return findPeriod(now) > findPeriod(lastCount);
}

/** The regular sample's posts a day. */
export const computePace = (share: number): number =>
  Math.max(0, FOR_ROUTINE * share - computeCountsADay(share));

/**
 * How many posts the regular sample earns over some minutes. A busy time weighs more in every figure, and earns more.
 * `thrift` is what is left of today's budget, against what an even pace would have left.
 */
export function earnCredit(
  stretches: readonly Stretch[],
  { share, thrift, rates }: { share: number; thrift: number; rates?: Rates },
): number {
  const days = sumTime(stretches) / DAY;
  const busyness = sumPosts(stretches) / Math.max(1, (rates?.usual ?? Infinity) * days);
  const boost = Math.min(3, Math.max(1, busyness / 2));
  return Math.min(
    FOR_CATCH_UP * share,
    computePace(share) * Math.min(1.15, Math.max(0.35, thrift)) * days * boost,
  );
}

/**
 * Spreads some posts over some minutes, in step with their counts, as at most one run for each `spacing`. Newest first.
 * Each run lies at a random place in its part of the minutes or, without `random`, at the end.
 */
export function spreadRuns(
  stretches: readonly Stretch[],
  posts: number,
  spacing: number,
  random?: Random,
): Run[] {
  const [total, duration] = [sumPosts(stretches), sumTime(stretches)];
  const count = Math.min(
    Math.floor(posts / PAGE_SIZE.min),
    Math.ceil(duration / spacing),
    MAX_RUNS,
  );
  if (total === 0) return [];

  // Time has some weight too, so that a surge leaves no quiet hours without a sample.
  const weigh = ({ from, to, posts }: Stretch): number =>
    (0.8 * posts) / total + (0.2 * (to - from)) / duration;
  const findTime = (fraction: number): number => {
    let left = fraction;
    for (const stretch of stretches) {
      if (left < weigh(stretch))
        return stretch.from + ((stretch.to - stretch.from) * left) / weigh(stretch);
      left -= weigh(stretch);
    }
    return stretches.at(-1)?.to ?? 0;
  };
  return Array.from({ length: count }, (_, index) => ({
    time: findTime((count - index - (random?.next() ?? 0)) / count),
    size: Math.floor(posts / count),
  }));
}

/** The minutes in which the count jumped. */
export function findJump(stretches: readonly Stretch[], rates?: Rates): Stretch[] {
  return stretches.filter((_, index) => {
    const window = stretches.slice(Math.max(0, index + 1 - JUMP.minutes), index + 1);
    const expected = ((rates?.recent ?? Infinity) * JUMP.minutes * MINUTE) / DAY;
    const byChance = expected + JUMP.deviations * Math.sqrt(expected);
    return sumPosts(window) >= Math.max(PAGE_SIZE.min, JUMP.times * expected, byChance);
  });
}

/** One page gives a hint, and twenty posts can show an outage. A surge that makes up much of its day weighs as much in the day's figures, and needs more. */
export function sizeJumpLook(jump: readonly Stretch[], share: number, rates?: Rates): number {
  const partOfDay = sumPosts(jump) / (sumPosts(jump) + (rates?.usual ?? 0));
  const isSteep = (sumPosts(jump) * DAY) / sumTime(jump) >= STEEP * (rates?.recent ?? 0);
  const least = isSteep && 2 * PAGE_SIZE.min <= 0.03 * share ? 2 * PAGE_SIZE.min : PAGE_SIZE.min;
  return Math.max(least, share * Math.min(0.08, 0.3 * partOfDay));
}
