import type { Token } from './tokenizer.ts';
import { ENGLISH, UNKNOWN, type Vocabulary } from './vocabulary.ts';

const MAX_LETTERS = 30;
/** The commonness of a million uses per million, which turns a commonness into a log probability. */
const WORD_COST = 110;
/** The least commonness of a word, by its length. Rarer ones would let any name be split. */
const MIN_COMMONNESS = [Infinity, 70, 56, 36];

/** Splits #soexcited into its words. A tag with two words and no strong feeling stays whole, as it may be a name. */
export function splitHashtags(tokens: readonly Token[], vocabulary: Vocabulary): readonly Token[] {
  if (!tokens.some(({ kind }) => kind === 'hashtag')) return tokens;
  const result: Token[] = [];
  for (const token of tokens) result.push(...split(token, vocabulary));
  return result;
}

function split(token: Token, vocabulary: Vocabulary): Token[] {
  const { kind, text } = token;
  if (kind !== 'hashtag' || text.length > MAX_LETTERS || vocabulary.id(text) !== UNKNOWN)
    return [token];

  const best: ({ score: number; words: string[] } | undefined)[] = [{ score: 0, words: [] }];
  for (let start = 0; start < text.length; start++) {
    const before = best[start];
    for (let end = start + 1; before && end <= Math.min(text.length, start + 13); end++) {
      const word = text.slice(start, end);
      const commonness = vocabulary.commonness(vocabulary.id(word), ENGLISH);
      const score = before.score + commonness - WORD_COST;
      const isCommonEnough = commonness >= (MIN_COMMONNESS[word.length] ?? 2);
      const scoreToBeat = best[end]?.score ?? -Infinity;
      if (isCommonEnough && score > scoreToBeat) {
        best[end] = { score, words: [...before.words, word] };
      }
    }
  }
  const words = best[text.length]?.words ?? [];
  const hasStrongWord = words.some(
    (word) => Math.abs(vocabulary.valence(vocabulary.id(word), ENGLISH)) > 1,
  );
  return hasStrongWord || words.length > 2
    ? words.map((word) => ({ kind, text: word, shape: 'lower' }))
    : [token];
}
