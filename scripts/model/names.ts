import { NEGATIONS } from '../../src/scorers/embedded/languages.ts';
import type { Sources } from './sources.ts';

/** How a word is written in the middle of sentences that are not headlines. */
export interface Usage {
  count: number;
  lower: number;
  capital: number;
}

/** Well-known brands that are also ordinary words or mostly written in lower case, which capitalisation alone cannot settle. */
export const BRANDS: ReadonlySet<string> = new Set(
  (
    'adobe alphabet amazon android apple azure bing chase chrome coke discord excel facebook ford google instagram intel meta notion oracle reddit ' +
    'outlook shell skype slack sprint steam stripe subway target tinder trump twitch twitter uber ups visa windows yahoo youtube zoom'
  ).split(' '),
);

const FIRST_PERSON = /^i(m|ve|ll|d)?$/;

/** Tells ordinary English words from names, and from words too rare to be told from names. */
export function isOrdinary(
  word: string,
  usage: Usage | undefined,
  { dictionary, lexicons }: Sources,
): boolean {
  const { count = 0, lower = 0, capital = 0 } = usage ?? {};
  if (BRANDS.has(word)) return false;
  if (!/^\p{L}/u.test(word)) return count > 2;
  const strength = Math.abs(lexicons.en.get(word) ?? 0);
  if (strength > 1 || FIRST_PERSON.test(word) || NEGATIONS.en.has(word)) return true;
  if (strength || dictionary.has(word)) return capital < 3 * lower + 3;
  // Slang and misspellings. People often leave a name in lower case, so a few capitals are enough to doubt it.
  return lower > 2 + 3 * capital;
}
