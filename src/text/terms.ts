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

// A count that will be added to others keeps more, as what is rare in each may be common enough in their sum.
const MAX_PARTIAL_TERMS = 10 * MAX_TERMS;
const MAX_PARTIAL_OPINIONS = 4 * MAX_OPINIONS;
const MAX_OPEN_TERMS = 10 * MAX_PARTIAL_TERMS;

export interface TermCounter {
  add(result: Result): void;
  /** Terms for `mergeTerms`, in which one may come more than once. */
  finish(): Term[];
}

/** Counts the terms of posts one at a time, in bounded memory. */
export function createTermCounter(): TermCounter {
  let terms: Term[] = [];
  return {
    add(result) {
      for (const term of listTerms(result)) terms.push(term);
      if (terms.length > MAX_OPEN_TERMS)
        terms = mergeTerms(terms, MAX_OPEN_TERMS / 4, MAX_PARTIAL_OPINIONS);
    },
    finish: () =>
      terms.length > MAX_PARTIAL_TERMS
        ? mergeTerms(terms, MAX_PARTIAL_TERMS, MAX_PARTIAL_OPINIONS)
        : terms,
  };
}

function* listTerms({ scorer, text, language, sentiment, aspects = [] }: Result): Iterable<Term> {
  if (!sentiment) return;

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

const normalizeName = (text: string): string =>
  text.toLowerCase().slice(0, MAX_NAME_LENGTH).toWellFormed();

const countSentiment = (sentiment: string): SentimentCounts => ({
  negative: Number(sentiment === 'negative'),
  positive: Number(sentiment === 'positive'),
});

/** Adds up equal terms, and keeps the commonest. A target and a word are never equal. */
export function mergeTerms(
  terms: Iterable<Term>,
  limit: number = MAX_TERMS,
  opinionLimit: number = MAX_OPINIONS,
): Term[] {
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
    if (term.opinions) term.opinions = mergeOpinions(term.opinions, opinionLimit);
  }
  return commonest;
}

/** Ties go by name, so that a recount keeps the same terms. */
const compareByPosts = (a: Term, b: Term): number =>
  b.posts - a.posts || (a.name < b.name ? -1 : 1);

function mergeOpinions(opinions: Opinion[], limit: number): Opinion[] {
  const asTerms = opinions.map(({ word, negative, positive }) => ({
    name: word,
    posts: negative + positive,
    negative,
    positive,
  }));
  const merged = mergeTerms(asTerms, limit);
  return merged.map(({ name, negative, positive }) => ({ word: name, negative, positive }));
}
