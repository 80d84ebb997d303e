import { EMOJI_WORDS } from './emoji.ts';
import { splitHashtags } from './hashtags.ts';
import { CONTRASTS, LANGUAGES, type Language, NEGATIONS } from './languages.ts';
import type { Token } from './tokenizer.ts';
import { ENGLISH, UNKNOWN, type Vocabulary } from './vocabulary.ts';

/** A token in its context, which is all that the model sees of a post. */
export interface Term {
  text: string;
  /** Its row of word vectors, or `UNKNOWN`. */
  row: number;
  valence: number;
  negated: boolean;
  /** It comes before a "but". */
  conceded: boolean;
  shouted: boolean;
}

export const NAME = '<name>';
const NEGATION_REACH = 4;
/** The commonness of one word in 18,000. A capital on a word as common as that is taken for emphasis. */
const EVERYDAY = 32;

/** Replaces every name with one placeholder, so that the model cannot hold an opinion of a brand or a person. */
export function toTerms(
  tokens: readonly Token[],
  language: Language,
  vocabulary: Vocabulary,
): Term[] {
  const column = LANGUAGES.indexOf(language);
  const contrasts = CONTRASTS[language];
  const negations = NEGATIONS[language];
  const terms: Term[] = [];
  let negatedWordsLeft = 0;
  let startsSentence = true;
  let conceded = 0;

  const split = column === ENGLISH ? splitHashtags(tokens, vocabulary) : tokens;
  for (const token of split) {
    const { kind } = token;
    const isWord = kind === 'word' || kind === 'hashtag';
    let text = kind === 'emoji' ? (EMOJI_WORDS.get(token.text) ?? token.text) : token.text;
    let id = vocabulary.id(text);
    if (id === UNKNOWN && isWord) {
      text = vocabulary.shortened(text);
      id = vocabulary.id(text);
    }
    // German gives every noun a capital.
    const capitalCounts = language !== 'de' && !startsSentence;
    if (isWord && isName(token, id, column, capitalCounts, vocabulary)) {
      text = NAME;
      id = vocabulary.id(NAME);
    }
    const endsSentence = kind === 'emoji' || (kind === 'mark' && text !== ',');
    if (kind !== 'mention') startsSentence = endsSentence;
    // A name of two words must read like a name of one.
    if (text === NAME && terms.at(-1)?.text === NAME) continue;

    const contrast = contrasts.has(text);
    if (contrast) conceded = terms.length;
    if (contrast || kind === 'mark' || kind === 'emoji') negatedWordsLeft = 0;
    const native = vocabulary.commonness(id, column) > 0;
    terms.push({
      text,
      row: vocabulary.commonness(id, ENGLISH) > 0 ? id : UNKNOWN,
      valence: vocabulary.valence(id, native && isWord ? column : ENGLISH),
      negated: negatedWordsLeft > 0,
      conceded: false,
      shouted: token.shape === 'upper' && text !== NAME && text.length > 2,
    });
    negatedWordsLeft = negations.has(text) ? NEGATION_REACH : negatedWordsLeft - 1;
  }
  for (let at = 0; at < conceded; at++) (terms[at] as Term).conceded = true;
  return terms;
}

function isName(
  token: Token,
  id: number,
  column: number,
  capitalCounts: boolean,
  vocabulary: Vocabulary,
): boolean {
  const commonness = vocabulary.commonness(id, column);
  if (commonness > 0) {
    const marked = capitalCounts && token.shape === 'capital' && token.kind === 'word';
    return marked && commonness < EVERYDAY && vocabulary.valence(id, column) === 0;
  }
  // The English vocabulary is wide enough to take what it lacks for a name. The others are not.
  if (column === ENGLISH || vocabulary.isName(id)) return true;
  return token.shape === 'capital' || (token.kind === 'hashtag' && /^[a-z]/.test(token.text));
}
