import { ara, deu, eng, fra, ita, por, spa } from 'stopword';
import { HANDLE, LINK } from './tokens.ts';

// The library's English list is short, and was not made for posts.
const INFORMAL_STOP_WORDS = `not why when will just its don't can't won't didn't doesn't isn't i'm i've i'll it's that's you're
  dont cant again ever every even got getting going guys yet off one two way let via amp back does being really very much`;

const LISTS = {
  ar: ara,
  de: deu,
  en: [...eng, ...INFORMAL_STOP_WORDS.split(/\s+/)],
  es: spa,
  fr: fra,
  it: ita,
  pt: por,
};
const STOP_WORDS = new Map(
  Object.entries(LISTS).map(([language, words]) => [language, new Set(words)]),
);

const WORD = String.raw`#?\p{L}[\p{L}\p{M}\p{N}_]*(?:'\p{L}+)?`;
const TOKEN = new RegExp(`${LINK}|${HANDLE}|${WORD}`, 'gu');

const MIN_WORD_LENGTH = 3;
const MAX_WORD_LENGTH = 30;

/** A post's distinct words and hashtags, less links, mentions and words that say nothing. */
export function extractWords(text: string, language = 'en'): Set<string> {
  const stopWords = STOP_WORDS.get(language);
  const words = new Set<string>();
  const tokens = text.toLowerCase().replaceAll('’', "'").match(TOKEN) ?? [];
  for (const token of tokens) {
    if (token.length < MIN_WORD_LENGTH || token.length > MAX_WORD_LENGTH) continue;
    const isHandleOrLink = token.startsWith('@') || token.includes('/');
    if (!isHandleOrLink && !stopWords?.has(token)) words.add(token);
  }
  return words;
}
