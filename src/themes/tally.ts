// What a rollup knows of its posts' phrases. A tally's size is bounded, and tallies add up.
import type { PostRef } from '../domain/post.ts';
import type { Polarity } from '../text/aspects.ts';

export const POLARITIES = ['negative', 'positive'] as const satisfies Polarity[];

export const MAX_PHRASES = 800;
export const MAX_SAMPLED_POSTS = 120;
/** Enough of a phrase's text hashes to tell a few texts, pasted hour after hour, from many. */
const MAX_TEXT_HASHES = 6;
export const TEXT_HASH_RANGE = 2 ** 20;

export interface PhraseCount {
  name: string;
  /** The topic defined it, so it is never dropped. */
  own: boolean;
  /** Stored posts, by the hour of the UTC day. */
  hours: Map<number, number>;
  posts: number;
  /** The posts, less copies within one hour. */
  distinct: number;
  /** How many posts, read or not, the distinct ones stand for. */
  weight: number;
  /** The lowest hashes of its texts, in order. */
  textHashes: number[];
}

export interface SampledPost {
  /** The hash of its text. The lowest make an even sample, in which no text comes twice. */
  rank: number;
  post: PostRef;
  phrases: string[];
}

/** The posts of one sentiment. */
export interface Side {
  counts: Map<string, PhraseCount>;
  /** The most posts that a phrase may have had, and yet be missing from `counts`. */
  dropped: number;
  sample: SampledPost[];
}

/** The distinct scored posts, of any sentiment. */
export interface Population {
  distinct: number;
  weight: number;
  squaredWeights: number;
}

export type Tally = Population & Record<Polarity, Side>;

const createSide = (): Side => ({ counts: new Map(), dropped: 0, sample: [] });

export const createTally = (): Tally => ({
  distinct: 0,
  weight: 0,
  squaredWeights: 0,
  negative: createSide(),
  positive: createSide(),
});

export function findOrAddCount({ counts }: Side, name: string, own: boolean): PhraseCount {
  let count = counts.get(name);
  if (!count) {
    count = { name, own, hours: new Map(), posts: 0, distinct: 0, weight: 0, textHashes: [] };
    counts.set(name, count);
  }
  return count;
}

export function addPosts(count: PhraseCount, hour: number, posts: number): void {
  count.posts += posts;
  count.hours.set(hour, (count.hours.get(hour) ?? 0) + posts);
}

export function addTextHash({ textHashes }: PhraseCount, hash: number): void {
  if (hash >= (textHashes[MAX_TEXT_HASHES - 1] ?? Infinity) || textHashes.includes(hash)) return;
  textHashes.push(hash);
  textHashes.sort((a, b) => a - b).splice(MAX_TEXT_HASHES);
}

/** Adds tallies up, and drops nothing. */
export function sumTallies(tallies: Iterable<Tally>): Tally {
  const sum = createTally();
  for (const tally of tallies) {
    sum.distinct += tally.distinct;
    sum.weight += tally.weight;
    sum.squaredWeights += tally.squaredWeights;
    for (const polarity of POLARITIES) addSide(sum[polarity], tally[polarity]);
  }
  return sum;
}

/** `scale` multiplies the weights of `side`. */
export function addSide(sum: Side, side: Side, scale = 1): void {
  sum.dropped += side.dropped;
  sum.sample.push(...side.sample);
  for (const count of side.counts.values()) {
    const total = findOrAddCount(sum, count.name, count.own);
    total.distinct += count.distinct;
    total.weight += count.weight * scale;
    for (const [hour, posts] of count.hours) addPosts(total, hour, posts);
    for (const hash of count.textHashes) addTextHash(total, hash);
  }
}

/** Cuts a tally down to the size that a rollup keeps. */
export const trimTally = (tally: Tally, phrases = MAX_PHRASES): Tally => ({
  ...tally,
  negative: trimSide(tally.negative, phrases),
  positive: trimSide(tally.positive, phrases),
});

export function trimSide(side: Side, phrases = MAX_PHRASES, posts = MAX_SAMPLED_POSTS): Side {
  const counts = [...side.counts.values()].sort(compareCounts);
  const mostDropped = counts.slice(phrases).reduce((most, count) => Math.max(most, count.posts), 0);
  return {
    counts: new Map(counts.slice(0, phrases).map((count) => [count.name, count])),
    dropped: side.dropped + mostDropped,
    sample: trimSample(side.sample, posts),
  };
}

/** Ties go by name, so that a recount keeps the same phrases. */
const compareCounts = (a: PhraseCount, b: PhraseCount): number =>
  Number(b.own) - Number(a.own) || b.posts - a.posts || (a.name < b.name ? -1 : 1);

export function trimSample(sample: readonly SampledPost[], size: number): SampledPost[] {
  return sample
    .toSorted((a, b) => a.rank - b.rank || (a.post.id < b.post.id ? -1 : 1))
    .filter(({ rank }, at, sorted) => rank !== sorted[at - 1]?.rank)
    .slice(0, size);
}

/** An estimate from so few hashes is never this many times too low by chance. */
const SURELY_COPIES = 4;

/** Takes out the copies that lay in different rollups. */
export function discountCopies(count: PhraseCount): Pick<PhraseCount, 'distinct' | 'weight'> {
  const { distinct, weight, textHashes } = count;
  const highest = textHashes[MAX_TEXT_HASHES - 1];
  let texts = Math.min(distinct, textHashes.length);
  if (highest !== undefined) {
    // The more texts there are, the lower their lowest hashes lie.
    const estimate = Math.max(MAX_TEXT_HASHES, ((MAX_TEXT_HASHES - 1) * TEXT_HASH_RANGE) / highest);
    texts = distinct > SURELY_COPIES * estimate ? estimate : distinct;
  }
  return { distinct: texts, weight: distinct > 0 ? (weight * texts) / distinct : 0 };
}
