import type { Result } from '../domain/result.ts';
import { extractWords } from './words.ts';

/** How many of the uses of a word were negative, and how many positive. */
export interface SentimentCounts {
  negative: number;
  positive: number;
}

/** A word of the posts, or an opinion target: what a scorer says that an opinion is about. */
export interface Term extends SentimentCounts {
  name: string;
  /** The posts that have it. */
  posts: number;
  /** Only a target has these. Its `negative` and `positive` are of the opinions, not of the posts. */
  opinions?: Opinion[];
}

/** What is said of a target, such as "slow". */
export interface Opinion extends SentimentCounts {
  word: string;
}

/**
 * The scorers that look for opinion targets in every post, so that finding none means there are none.
 * With any other scorer, the words of a post that has no targets stand in for them.
 */
const TARGET_MINING_SCORERS: ReadonlySet<string | undefined> = new Set(['azure']);

// Only the commonest are kept, so that a rollup's size, and a summary's time, do not grow with the posts.
const MAX_TERMS = 200;
const MAX_OPINIONS = 4;
const MAX_NAME_LENGTH = 40;

/** The commonest terms of the scored posts among `results`. */
export function countTerms(results: readonly Result[], limit: number = MAX_TERMS): Term[] {
  return mergeTerms(listTerms(results), limit);
}

function* listTerms(results: readonly Result[]): Iterable<Term> {
  for (const { scorer, text, language, sentiment, aspects = [] } of results) {
    if (!sentiment) continue;

    if (aspects.length === 0 && !TARGET_MINING_SCORERS.has(scorer)) {
      const { negative, positive } = countSentiment(sentiment);
      for (const name of extractWords(text, language)) yield { name, posts: 1, negative, positive };
    }
    for (const aspect of aspects) {
      const counts = countSentiment(aspect.sentiment);
      const opinions = aspect.opinions.map((word) => ({ word: normalizeName(word), ...counts }));
      yield { name: normalizeName(aspect.target), posts: 1, ...counts, opinions };
    }
  }
}

const normalizeName = (text: string): string =>
  text.toLowerCase().slice(0, MAX_NAME_LENGTH).toWellFormed();

const countSentiment = (sentiment: string): SentimentCounts => ({
  negative: Number(sentiment === 'negative'),
  positive: Number(sentiment === 'positive'),
});

/** Adds up equal terms, and keeps the commonest. A target and a word are never equal. */
export function mergeTerms(terms: Iterable<Term>, limit: number = MAX_TERMS): Term[] {
  const sums = new Map<string, Term>();
  for (const { name, posts, negative, positive, opinions } of terms) {
    const key = opinions ? `target ${name}` : name;
    let sum = sums.get(key);
    if (!sum) {
      sum = { name, posts: 0, negative: 0, positive: 0 };
      if (opinions) sum.opinions = [];
      sums.set(key, sum);
    }
    sum.posts += posts;
    sum.negative += negative;
    sum.positive += positive;
    if (opinions) sum.opinions?.push(...opinions);
  }

  const commonest = [...sums.values()].sort(compareByPosts).slice(0, limit);
  for (const term of commonest) {
    if (term.opinions) term.opinions = mergeOpinions(term.opinions);
  }
  return commonest;
}

/** Ties go by name, so that a recount keeps the same terms. */
const compareByPosts = (a: Term, b: Term): number =>
  b.posts - a.posts || (a.name < b.name ? -1 : 1);

function mergeOpinions(opinions: Opinion[]): Opinion[] {
  const asTerms = opinions.map(({ word, negative, positive }) => ({
    name: word,
    posts: negative + positive,
    negative,
    positive,
  }));
  const merged = mergeTerms(asTerms, MAX_OPINIONS);
  return merged.map(({ name, negative, positive }) => ({ word: name, negative, positive }));
}
