import type { Result } from '../domain/result.ts';
import { extractWords } from './words.ts';

/** A word, and how many posts have it. One with `opinions` is an opinion target, and counts opinions, not posts. */
export type Term = [
  name: string,
  posts: number,
  negative: number,
  positive: number,
  opinions?: Opinion[],
];
export type Opinion = [word: string, negative: number, positive: number];

// Only the commonest are kept, so that a rollup's size, and a summary's time, do not grow with the posts.
const MAX_TERMS = 200;
const MAX_OPINIONS = 4;
const LONGEST = 40;

/** Azure names what each opinion is about. For the embedded scorer, which cannot, a post's words stand in. */
export function countTerms(results: readonly Result[]): Term[] {
  function* all(): Iterable<Term> {
    const plain = (text: string): string => text.toLowerCase().slice(0, LONGEST).toWellFormed();
    for (const { scorer, text, language, sentiment, aspects = [] } of results) {
      const [negative, positive] = sidesOf(sentiment);
      if (scorer === 'embedded')
        for (const word of extractWords(text, language)) yield [word, 1, negative, positive];
      for (const { target, sentiment: side, opinions } of aspects) {
        yield [
          plain(target),
          1,
          ...sidesOf(side),
          opinions.map((word) => [plain(word), ...sidesOf(side)]),
        ];
      }
    }
  }
  return mergeTerms(all());
}

const sidesOf = (sentiment?: string): [number, number] => [
  Number(sentiment === 'negative'),
  Number(sentiment === 'positive'),
];

export function mergeTerms(terms: Iterable<Term>, most: number = MAX_TERMS): Term[] {
  const merged = new Map<string, Term>();
  for (const [name, posts, negative, positive, opinions] of terms) {
    const key = opinions ? `target ${name}` : name;
    if (!merged.has(key)) merged.set(key, opinions ? [name, 0, 0, 0, []] : [name, 0, 0, 0]);
    const sum = merged.get(key) as Term;
    sum[1] += posts;
    sum[2] += negative;
    sum[3] += positive;
    if (opinions) sum[4]?.push(...opinions);
  }
  const kept = [...merged.values()]
    .sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1))
    .slice(0, most);
  for (const term of kept) if (term[4]) term[4] = mergeOpinions(term[4]);
  return kept;
}

function mergeOpinions(opinions: Opinion[]): Opinion[] {
  const merged = mergeTerms(
    opinions.map(([word, negative, positive]) => [word, negative + positive, negative, positive]),
    MAX_OPINIONS,
  );
  return merged.map(([word, , negative, positive]) => [word, negative, positive]);
}
