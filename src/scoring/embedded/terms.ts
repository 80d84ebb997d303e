import { EMOJI_WORDS } from './emoji.ts';
import { CONTRASTS, LANGUAGES, type Language, NEGATIONS } from './languages.ts';
import type { Token } from './tokenizer.ts';
import { UNKNOWN, type Vocabulary } from './vocabulary.ts';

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
const ENGLISH = 0;
const NEGATION_REACH = 4;

/** Replaces every name with one placeholder, so that the model cannot hold an opinion of a brand or a person. */
export function toTerms(tokens: readonly Token[], language: Language, vocabulary: Vocabulary): Term[] {
  const column = LANGUAGES.indexOf(language);
  const capitalsMarkNames = language !== 'de' && !isTitleCase(tokens, vocabulary, column);
  const contrasts = CONTRASTS[language];
  const negations = NEGATIONS[language];
  const terms: Term[] = [];
  let reach = 0;
  let opening = true;
  let conceded = 0;

  for (const token of tokens) {
    const isWord = token.kind === 'word' || token.kind === 'hashtag';
    let text = token.kind === 'emoji' ? (EMOJI_WORDS.get(token.text) ?? token.text) : token.text;
    let id = vocabulary.id(text);
    if (id === UNKNOWN) {
      text = vocabulary.shortened(text);
      id = vocabulary.id(text);
    }
    if (isWord && isName(token, id, column, capitalsMarkNames && !opening, vocabulary)) {
      text = NAME;
      id = vocabulary.id(NAME);
    }
    if (token.kind !== 'mention') opening = token.kind === 'mark' ? token.text !== ',' : token.kind === 'emoji';
    // A name of two words must read like a name of one.
    if (text === NAME && terms.at(-1)?.text === NAME) continue;

    const contrast = contrasts.has(text);
    if (contrast) conceded = terms.length;
    if (contrast || token.kind === 'mark' || token.kind === 'emoji') reach = 0;
    const native = vocabulary.commonness(id, column) > 0;
    terms.push({
      text,
      row: vocabulary.commonness(id, ENGLISH) > 0 ? id : UNKNOWN,
      valence: vocabulary.valence(id, native && isWord ? column : ENGLISH),
      negated: reach > 0,
      conceded: false,
      shouted: token.shape === 'upper' && text !== NAME && text.length > 2,
    });
    reach = negations.has(text) ? NEGATION_REACH : reach - 1;
  }
  for (const term of terms.slice(0, conceded)) term.conceded = true;
  return terms;
}

function isName(token: Token, id: number, column: number, capitalCounts: boolean, vocabulary: Vocabulary): boolean {
  if (vocabulary.commonness(id, column) > 0) {
    const marked = capitalCounts && token.shape === 'capital' && token.kind === 'word';
    return marked && Math.abs(vocabulary.valence(id, column)) < 2 && !isFunctionWord(id, column, vocabulary);
  }
  // The English vocabulary is wide enough to take what it lacks for a name. The others are not.
  if (column === ENGLISH || vocabulary.isName(id)) return true;
  return token.shape === 'capital' || (token.kind === 'hashtag' && /^[a-z]/.test(token.text));
}

/** About one word in 3,000 of running text, or commoner. */
const FUNCTION_WORD = 48;

function isFunctionWord(id: number, column: number, vocabulary: Vocabulary): boolean {
  return vocabulary.commonness(id, column) >= FUNCTION_WORD;
}

/** Judged by the commonest words alone, which no change of name can alter. */
function isTitleCase(tokens: readonly Token[], vocabulary: Vocabulary, column: number): boolean {
  let capitals = 0;
  let others = 0;
  for (const { kind, shape, text } of tokens) {
    if (kind !== 'word' || shape === 'upper' || text.length < 2) continue;
    if (!isFunctionWord(vocabulary.id(text), column, vocabulary)) continue;
    if (shape === 'capital') capitals++;
    else if (++others > 2) return false;
  }
  return capitals > 2;
}
