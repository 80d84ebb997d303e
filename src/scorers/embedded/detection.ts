import { normalizeLanguage } from '../../domain/language.ts';
import { once } from '../../util/once.ts';
import { isSupported, LANGUAGES, type Language } from './languages.ts';
import type { Token } from './tokenizer.ts';
import { ENGLISH, LISTED_ONLY, UNKNOWN, type Vocabulary } from './vocabulary.ts';

const loadDetector = once(() => import('eld/extrasmall'));
const NOT_PROSE = /https?:\/\/\S*|\bhttp\b|[@#][\p{L}\p{N}_]+/gu;
const LATIN = /^\p{Script=Latin}/u;
const OTHER_SCRIPTS = /[^\p{Script=Latin}\p{Script=Common}\p{Script=Inherited}]/gu;
const LATIN_LETTERS = /\p{Script=Latin}/gu;
const HINDI = LANGUAGES.indexOf('hi');
/** The commonness of a word that the Hindi posts use three times. Rarer ones are often names or misspellings. */
const HINDI_WORD = 35;
/** A word counts as Hindi when it is about twelve times as common there as in English. */
const HINDI_LEAD = 20;
const RARE = 8;
/** What a word takes from a language's likelihood: if that is not English, and if it lacks the word. */
const FOREIGN_PENALTY = 8;
const UNKNOWN_PENALTY = 16;

interface Candidate {
  language: Language;
  likelihood: number;
  /** How many of the post's words the language has. */
  known: number;
}

/**
 * The model's own vocabulary settles most posts: it is quicker than `eld`, surer on short ones, and knows Hindi in
 * Latin script. `eld` names the languages that the vocabulary lacks.
 */
export async function detectLanguage(
  text: string,
  tokens: readonly Token[],
  vocabulary: Vocabulary,
): Promise<string | undefined> {
  if (isPlainEnglish(tokens, vocabulary)) return 'en';
  const { candidates, words, hindi } = rateLanguages(tokens, vocabulary);
  function knownShare(language: string): number {
    const candidate = candidates.find((one) => one.language === language);
    return (candidate?.known ?? 0) / (words || 1);
  }
  const best = candidates.reduce((a, b) => (b.likelihood > a.likelihood ? b : a)).language;
  const hasHindiWords = hindi >= 2 && hindi >= words / 4 && knownShare('hi') >= 0.6;
  if (hasHindiWords && (best === 'hi' || best === 'en')) return 'hi';
  if (best === 'en' && knownShare('en') === 1) return 'en';
  if (best !== 'hi' && knownShare(best) >= 0.85 && words >= 5) return best;

  const { eld } = await loadDetector();
  const result = eld.detect(extractProse(text));
  const guess = normalizeLanguage(result.language);
  // `eld` always names one of its languages, even for a post in none of them.
  const canCheckGuess = guess !== undefined && guess !== 'hi' && isSupported(guess);
  if (canCheckGuess) {
    if (knownShare(guess) >= 0.5 && (guess === best || knownShare(guess) >= knownShare(best)))
      return guess;
    if (guess === best && result.isReliable()) return guess;
  }
  if (knownShare('en') === 1) return 'en';
  const scores: Record<string, number> = result.getScores();
  const closeness = (scores[best] ?? 0) / (scores[result.language] ?? 1);
  const minCloseness = knownShare(best) === 1 ? 0.6 : 0.85;
  if (knownShare(best) >= 0.7 && closeness > minCloseness) return best;
  return canCheckGuess ? undefined : guess;
}

/** The common case, told without weighing every language: several words, and nearly all of them everyday English. */
function isPlainEnglish(tokens: readonly Token[], vocabulary: Vocabulary): boolean {
  let english = 0;
  let others = 0;
  for (const { kind, shape, text } of tokens) {
    if (kind !== 'word' || (shape !== 'lower' && text.charCodeAt(0) < 128)) continue;
    const id = vocabulary.id(text);
    const commonness = vocabulary.commonness(id, ENGLISH);
    if (commonness > RARE && vocabulary.commonness(id, HINDI) < commonness + HINDI_LEAD) english++;
    else others++;
    if (others > 1) return false;
  }
  return english >= 5 + 2 * others;
}

/** Without links and tags, and without the Latin letters of a post in another script, which are mostly names. */
function extractProse(text: string): string {
  const plain = text.slice(0, 1000).replace(NOT_PROSE, ' ').toWellFormed();
  const others = plain.match(OTHER_SCRIPTS)?.length ?? 0;
  return others > 1 && others > plain.length / 6 ? plain.replace(LATIN_LETTERS, '') : plain;
}

/** Each language's reading of the words, by naive Bayes, and how many of them are Hindi rather than English. */
function rateLanguages(
  tokens: readonly Token[],
  vocabulary: Vocabulary,
): { candidates: Candidate[]; words: number; hindi: number } {
  const plain = tokens.filter(({ kind }) => kind === 'word');
  const candidates = LANGUAGES.map(
    (language): Candidate => ({ language, known: 0, likelihood: 0 }),
  );
  const mixedCase = plain.some(({ shape }) => shape === 'lower');
  let words = 0;
  let hindi = 0;
  const evidence = plain.length > 0 ? plain : tokens.filter(({ kind }) => kind === 'hashtag');
  for (const { text, shape } of evidence) {
    let id = vocabulary.id(text);
    if (id === UNKNOWN) id = vocabulary.id(vocabulary.shortened(text));
    // Names say nothing about the language around them.
    const capitalised = mixedCase && shape !== 'lower' && LATIN.test(text);
    if (id === UNKNOWN && capitalised) continue;
    if (vocabulary.isName(id) && (shape !== 'lower' || !vocabulary.isOrdinary(id))) continue;

    words++;
    const english = vocabulary.commonness(id, ENGLISH);
    for (let column = 0; column < candidates.length; column++) {
      const candidate = candidates[column] as Candidate;
      let own = vocabulary.commonness(id, column);
      if (column === HINDI) {
        if (own >= HINDI_WORD && own >= english + HINDI_LEAD) hindi++;
        // Hindi in Latin script is freely mixed with English.
        else if (english > 0) own = Math.max(english - 8, LISTED_ONLY);
      }
      // A short word that is rare in a language is as likely to be from another.
      const known =
        own > RARE || (own > 0 && (text.length > 4 || vocabulary.valence(id, column) !== 0));
      if (known) {
        const foreignPenalty = column === ENGLISH ? 0 : FOREIGN_PENALTY;
        candidate.known++;
        candidate.likelihood += own - foreignPenalty;
      } else {
        candidate.likelihood -= UNKNOWN_PENALTY;
      }
    }
  }
  return { candidates, words, hindi };
}
