import { ara, deu, eng, fra, ita, por, spa } from 'stopword';

// The library's English list is short, and was not made for posts.
const CHATTER = `not why when will just its don't can't won't didn't doesn't isn't i'm i've i'll it's that's you're
  dont cant again ever every even got getting going guys yet off one two way let via amp back does being really very much`;

const LISTS = {
  ar: ara,
  de: deu,
  en: [...eng, ...CHATTER.split(/\s+/)],
  es: spa,
  fr: fra,
  it: ita,
  pt: por,
};
const FILLERS = new Map(
  Object.entries(LISTS).map(([language, words]) => [language, new Set(words)]),
);

const TOKEN = /https?:\/\/\S+|@\w+|#?\p{L}[\p{L}\p{M}\p{N}_]*(?:'\p{L}+)?/gu;

/** A post's distinct words and hashtags, less links, mentions and words that say nothing. */
export function extractWords(text: string, language = 'en'): Set<string> {
  const fillers = FILLERS.get(language);
  const words = new Set<string>();
  for (const word of text.toLowerCase().replaceAll('’', "'").match(TOKEN) ?? []) {
    if (word.length >= 3 && word.length <= 30 && !/^@|\//.test(word) && !fillers?.has(word))
      words.add(word);
  }
  return words;
}
