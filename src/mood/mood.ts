// The arithmetic of estimates: what is known of the mood, how it adds up, and how sure it is.
import type { Estimate } from '../domain/estimate.ts';

/** A share, and the bounds of its 95% interval for the sampling alone. */
export interface Share {
  value: number;
  low: number;
  high: number;
}

/** The mood of those posts that a sample stands for. */
export interface Mood {
  posts: number;
  sampleSize: number;
  negative: Share;
  positive: Share;
}

/** A figure from -1 to 1, and how far it may be off. */
export interface Measure {
  value: number;
  /** By the sampling. */
  margin: number;
  /** By the luck of who happened to post, which remains when every post is read. */
  chance: number;
}

/** The API's bounds allow unsampled posts any mood. Here those posts are left out, for the page to name apart. */
export function findMood(estimate: Estimate): Mood | undefined {
  const { sampled, total, unsampled, sampleSize, negativeShare, positiveShare } = estimate;
  if (negativeShare === null || positiveShare === null) return undefined;
  const posts = sampled ? Math.max(sampleSize, total - unsampled) : sampleSize;
  const all = posts + unsampled;
  const narrow = (value: number, low: number, high: number): Share => ({
    value,
    low: Math.min(value, (low * all) / posts),
    high: Math.max(value, (high * all - unsampled) / posts),
  });
  return {
    posts,
    sampleSize,
    negative: narrow(negativeShare, estimate.negativeLow, estimate.negativeHigh),
    positive: narrow(positiveShare, estimate.positiveLow, estimate.positiveHigh),
  };
}

/** Each period counts by its posts. Their samples are independent, so the distances to the bounds add in squares. */
export function mergeMoods(moods: readonly Mood[]): Mood | undefined {
  if (moods.length === 0) return undefined;
  const sum = (of: (mood: Mood) => number): number => moods.reduce((all, one) => all + of(one), 0);
  const posts = sum((mood) => mood.posts);
  const merge = (label: 'negative' | 'positive'): Share => {
    const value = sum((mood) => mood.posts * mood[label].value) / posts;
    const reach = (bound: 'low' | 'high'): number =>
      Math.sqrt(sum((mood) => (mood.posts * (mood[label][bound] - mood[label].value)) ** 2)) /
      posts;
    return { value, low: value - reach('low'), high: value + reach('high') };
  };
  return {
    posts,
    sampleSize: sum((mood) => mood.sampleSize),
    negative: merge('negative'),
    positive: merge('positive'),
  };
}

/** Whether every post that the mood is of was scored. */
export const isExact = ({ posts, sampleSize }: Mood): boolean => sampleSize >= posts;

const findMargin = ({ value, low, high }: Share): number => Math.max(value - low, high - value);

/** Two standard errors of a count's share of the posts. */
const findChance = (share: number, posts: number): number => 2 * Math.sqrt(share / posts);

export const measureNegative = ({ negative, posts }: Mood): Measure => ({
  value: negative.value,
  margin: findMargin(negative),
  chance: findChance(negative.value, posts),
});

export function measureNet({ negative, positive, posts }: Mood): Measure {
  // A sample with too many negative posts has too few positive ones, so the two errors pull the same way.
  const both = negative.value * positive.value;
  const neither = (1 - negative.value) * (1 - positive.value);
  const correlation = neither > both ? Math.sqrt(both / neither) : 1;
  const [down, up] = [findMargin(negative), findMargin(positive)];
  return {
    value: positive.value - negative.value,
    margin: Math.sqrt(down ** 2 + up ** 2 + 2 * correlation * down * up),
    chance: findChance(positive.value + negative.value, posts),
  };
}

/** The likely range of a net sentiment. */
export const findBounds = ({
  value,
  margin,
}: Pick<Measure, 'value' | 'margin'>): { low: number; high: number } => ({
  low: Math.max(-1, value - margin),
  high: Math.min(1, value + margin),
});

/** Whether two measures differ by more than sampling and chance explain. */
export const differ = (now: Measure, before: Measure): boolean =>
  Math.abs(now.value - before.value) >
  Math.hypot(now.margin, now.chance, before.margin, before.chance);
