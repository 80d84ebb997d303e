// Whether a phrase has a greater share of the posts than it had before, by more than chance.
import type { Polarity } from '../text/aspects.ts';
import { discountCopies, type Tally } from './tally.ts';

/** The chance that a list has any rising theme when nothing has changed. */
const FALSE_ALARM_CHANCE = 0.05;

/** With enough posts, any change is more than chance. A smaller one is not worth a look. */
const MIN_GROWTH = 1.5;

export interface Share {
  /** The phrase's posts, and all the posts, in an evenly weighted sample that would be as good. */
  hits: number;
  size: number;
  /** The phrase's posts, read or not. */
  weight: number;
}

/** `unlisted` is how many posts to assume for a phrase that the tally lacks. */
export function measureShare(tally: Tally, sentiment: Polarity, name: string, unlisted = 0): Share {
  if (tally.weight === 0) return { hits: 0, size: 0, weight: 0 };
  const count = tally[sentiment].counts.get(name);
  const { distinct, weight } = count
    ? discountCopies(count)
    : { distinct: unlisted, weight: (unlisted * tally.weight) / tally.distinct };
  const size = tally.weight ** 2 / tally.squaredWeights;
  // A few posts of great weight are still only a few posts.
  const hits = Math.min(distinct, size, (size * weight) / tally.weight);
  return { hits, size, weight };
}

export const hasGrown = (now: Share, before: Share): boolean =>
  now.hits * before.size > MIN_GROWTH * before.hits * now.size;

/** A G-test of the two shares, with Bonferroni's allowance for the number of phrases tested. */
export function isRising(now: Share, before: Share, tested: number): boolean {
  if (!hasGrown(now, before)) return false;
  const pooled = measureLikelihood(now.hits + before.hits, now.size + before.size);
  const apart = measureLikelihood(now.hits, now.size) + measureLikelihood(before.hits, before.size);
  // Chernoff's bound on the p-value, which errs on the safe side.
  return Math.exp(pooled - apart) < FALSE_ALARM_CHANCE / tested;
}

/** The logarithm of a binomial's likelihood at its best fit. */
function measureLikelihood(hits: number, size: number): number {
  const term = (count: number): number => (count > 0 ? count * Math.log(count / size) : 0);
  return term(hits) + term(size - hits);
}
