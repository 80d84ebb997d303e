import type { Result } from '../../domain/result.ts';
import { HANDLE, LINK } from '../../text/tokens.ts';
import { findEnglishPhrases } from './english.ts';
import { loadLexicon } from './lexicon.ts';
import { findContentWords } from './other-languages.ts';
import { createTagger } from './tagger.ts';

/** Gives the distinct phrases of a post, in small letters. They owe nothing to its topic. */
export type Extractor = (
  post: Pick<Result, 'text' | 'language' | 'sentiment' | 'aspects'>,
) => string[];

const MAX_TEXT_READ = 2000;
const MAX_PHRASES = 40;

const NOT_PROSE = new RegExp(String.raw`${LINK}|www\.\S+|\S*(?:${HANDLE})|&\w+;|\S{60,}`, 'gu');
const HASHTAG = /#([\p{L}\p{N}_]+)/gu;
/** The tagger would take "in." for an abbreviation, and "wifi/app" for one word. */
const STUCK_PUNCTUATION = /[./]+/g;

const OPPOSITES: Record<string, string> = { negative: 'positive', positive: 'negative' };

export async function createExtractor(): Promise<Extractor> {
  const lexicon = await loadLexicon();
  const tag = createTagger();

  function findPhrases(text: string, language: string): string[] {
    const prose = text.slice(0, MAX_TEXT_READ).toLowerCase().replace(NOT_PROSE, ' , ');
    if (language !== 'en') return findContentWords(prose, language, lexicon);
    const plain = prose
      .replaceAll('’', "'")
      // Any other hashtag is a slogan, or the name by which the post was found.
      .replace(HASHTAG, (_, word: string) => (lexicon.isOrdinary(word) ? `, ${word} ,` : ','))
      .replace(STUCK_PUNCTUATION, ' . ');
    return findEnglishPhrases(tag(plain), lexicon);
  }

  /** A target is known to be a thing. The article tells the tagger so, as "update" alone could be a verb. */
  const readTarget = (target: string, language: string): string[] =>
    findPhrases(language === 'en' ? `the ${target}` : target, language);

  return ({ text, language = 'en', sentiment = '', aspects = [] }) => {
    const [base = 'en'] = language.split('-');
    // What a complaint praises in passing is no complaint.
    const targets = aspects.filter((aspect) => aspect.sentiment !== OPPOSITES[sentiment]);
    const phrases =
      aspects.length > 0
        ? targets.flatMap(({ target }) => readTarget(target, base))
        : findPhrases(text, base);
    return [...new Set(phrases)].slice(0, MAX_PHRASES);
  };
}
