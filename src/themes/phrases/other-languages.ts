// Outside English there is no tagger, so a text's content words stand in for its phrases.
import * as lists from 'stopword';
import type { Lexicon } from './lexicon.ts';

// biome-ignore format: a table
const STOP_WORDS = new Map(
  Object.entries({
    ar: lists.ara, bg: lists.bul, ca: lists.cat, cs: lists.ces, da: lists.dan, de: lists.deu, el: lists.ell,
    es: lists.spa, fa: lists.fas, fi: lists.fin, fr: lists.fra, he: lists.heb, hi: lists.hin, hu: lists.hun,
    id: lists.ind, it: lists.ita, ja: lists.jpn, ko: lists.kor, nl: lists.nld, no: lists.nob, pl: lists.pol,
    pt: [...lists.por, ...lists.porBr], ro: lists.ron, ru: lists.rus, sv: lists.swe, th: lists.tha,
    tr: lists.tur, uk: lists.ukr, vi: lists.vie, zh: lists.zho,
  }).map(([language, words]) => [language, new Set(words)]),
);

/** Everyday words of posts that the library's lists lack. */
const FILLERS = new Set(
  `http https echt einfach leider bitte danke leute nich drauf halt voll eigentlich schon heute immer
  estoy está están esta este esto tengo tiene quiero todo todos todas ahora nada cosas gente siempre eres hace
  bien gracias aujourd vraiment merci toujours encore rien oggi sempre ancora grazie tutto tutti cosa
  hoje agora tudo ainda obrigado obrigada coisa`.split(/\s+/),
);

/** With no tagger to keep adjectives out, even a mild feeling rules a word out. */
const MIN_MOOD = 2;

const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
const WORD = /\p{L}[\p{L}\p{M}\p{N}]*/gu;

/** Short words are mostly grammar, but for scripts in which one sign is a syllable. */
const CONTENT_WORD = /^(?:.{4,25}|[\p{sc=Han}\p{scx=Katakana}\p{sc=Hangul}]{2,3})$/u;

const segmenter = new Intl.Segmenter(undefined, { granularity: 'word' });

export function findContentWords(text: string, language: string, lexicon: Lexicon): string[] {
  const stopWords = STOP_WORDS.get(language);
  return (text.match(WORD) ?? [])
    .flatMap(splitUnspaced)
    .filter((word) => CONTENT_WORD.test(word) && !stopWords?.has(word) && !FILLERS.has(word))
    .filter((word) => lexicon.measureMood(word, language) < MIN_MOOD);
}

const splitUnspaced = (run: string): string[] =>
  UNSPACED.test(run) ? Array.from(segmenter.segment(run), ({ segment }) => segment) : [run];
