import { isRelevant, toPostRef } from '../domain/result.ts';
import type { Polarity } from '../text/aspects.ts';
import { hashCore } from '../text/dedupe.ts';
import type { PhrasedResult, ThemeReader } from './reader.ts';
import {
  addPosts,
  addTextHash,
  createTally,
  findOrAddCount,
  MAX_PHRASES,
  MAX_SAMPLED_POSTS,
  type Tally,
  TEXT_HASH_RANGE,
  trimSample,
  trimSide,
  trimTally,
} from './tally.ts';

/** What the first post with some text added to a tally. */
export interface CountedText {
  hash: number;
  polarity?: Polarity;
  phrases?: string[];
}

export interface Accumulator {
  /** `weight` is how many posts, read or not, this one stands for. Gives nothing for a copy. */
  add(post: PhrasedResult, weight: number, textHash: number): CountedText | undefined;
  /** Keeps so many phrases of each polarity. */
  finish(phrases?: number): Tally;
}

const MAX_OPEN_PHRASES = 25 * MAX_PHRASES;
const MAX_TEXTS_REMEMBERED = 100_000;
const MAX_SAMPLED_PHRASES = 16;

/** Tallies posts one at a time, in bounded memory. They must all be of one UTC day for `hours` to mean anything. */
export function createAccumulator(readThemes: ThemeReader): Accumulator {
  const tally = createTally();
  const seen = new Set<number>();

  function add(post: PhrasedResult, weight: number, hash: number): CountedText | undefined {
    const { sentiment } = post;
    if (!sentiment || !isRelevant(post)) return undefined;
    const isCopy = seen.has(hash);
    if (!isCopy) {
      if (seen.size < MAX_TEXTS_REMEMBERED) seen.add(hash);
      tally.distinct++;
      tally.weight += weight;
      tally.squaredWeights += weight ** 2;
    }
    if (sentiment !== 'negative' && sentiment !== 'positive') return isCopy ? undefined : { hash };

    const side = tally[sentiment];
    const { own, found } = readThemes(post);
    const phrases = [...own, ...found];
    const hour = Number(post.createdAt.slice(11, 13));
    for (const name of phrases) {
      const count = findOrAddCount(side, name, own.includes(name));
      addPosts(count, hour, 1);
      if (isCopy) continue;
      count.distinct++;
      count.weight += weight;
      addTextHash(count, hash % TEXT_HASH_RANGE);
    }
    if (!isCopy && phrases.length > 0) {
      const kept = phrases.slice(0, MAX_SAMPLED_PHRASES);
      side.sample.push({ rank: hash, post: toPostRef(post), phrases: kept });
    }

    if (side.sample.length > 2 * MAX_SAMPLED_POSTS)
      side.sample = trimSample(side.sample, MAX_SAMPLED_POSTS);
    if (side.counts.size > MAX_OPEN_PHRASES)
      tally[sentiment] = trimSide(side, MAX_OPEN_PHRASES / 2);
    return isCopy ? undefined : { hash, polarity: sentiment, phrases };
  }

  return { add, finish: (phrases) => trimTally(tally, phrases) };
}

export function tallyPosts(
  posts: Iterable<PhrasedResult>,
  readThemes: ThemeReader,
  weigh: (post: PhrasedResult) => number = () => 1,
): Tally {
  const accumulator = createAccumulator(readThemes);
  for (const post of posts) accumulator.add(post, weigh(post), hashCore(post.text));
  return accumulator.finish();
}
