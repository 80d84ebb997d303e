// The things and events that an English text names.
import {
  COMPLETING_NOUNS,
  EMPTY_ADJECTIVES,
  EMPTY_NOUNS,
  MISHAPS,
  SET_PHRASES,
} from './english-words.ts';
import type { Lexicon } from './lexicon.ts';
import type { Token } from './tagger.ts';

/** Milder words, such as "error" and "support", name things as well as feelings. */
const MIN_MOOD = 3;

const NO_PLURAL = /(?:ss|us|is|ics|ies|^news|^lens|^.{1,2}s)$/;
const NAME = /^\p{L}[\p{L}\p{N}]{1,24}$/u;

/** What may stand between a verb and its object: "lost *both my new* bags". */
const BEFORE_OBJECT = new Set(['DET', 'ADJ', 'NUM']);
const POSSESSIVES = new Set(['my', 'our', 'your', 'his', 'her', 'their', 'its']);

/** What may stand between a subject and its verb: "bag *has just been* lost". */
const AFTER_SUBJECT = new Set(['AUX', 'ADV', 'NUM']);
const LINKING_VERBS = new Set(['get', 'keep', 'go', 'arrive', 'come']);

/** "Never crashes" tells of no crash. */
const NEGATIONS = new Set(['not', "n't", 'never']);

/** Each noun, each pair of words that ends in one, and each mishap. So "battery life" also gives "battery". */
export function findEnglishPhrases(tokens: readonly Token[], lexicon: Lexicon): string[] {
  const setPhrases = tokens.map(({ word }, at) =>
    SET_PHRASES.get(`${tokens[at - 1]?.word} ${word}`),
  );
  const isInSetPhrase = (at: number): boolean =>
    (setPhrases[at] ?? setPhrases[at + 1]) !== undefined;
  const nouns = tokens.map((token, at) => (isInSetPhrase(at) ? undefined : toNoun(token, lexicon)));
  const things = nouns.map((noun) =>
    noun && !EMPTY_NOUNS.has(noun) && lexicon.measureMood(noun, 'en') < MIN_MOOD ? noun : undefined,
  );

  const phrases = setPhrases.filter((name): name is string => Boolean(name));
  for (const [at, token] of tokens.entries()) {
    const [thing, next] = [things[at], nouns[at + 1]];
    if (thing) phrases.push(thing);
    if (thing && next && next !== thing && (things[at + 1] || COMPLETING_NOUNS.has(next)))
      phrases.push(`${thing} ${next}`);
    if (things[at + 1] && isNamingAdjective(token, lexicon)) phrases.push(`${token.word} ${next}`);

    const mishap = MISHAPS.get(token.word);
    if (!mishap || NEGATIONS.has(tokens[at - 1]?.word ?? '')) continue;
    if (mishap.noun) phrases.push(mishap.noun);
    const befallen = findBefallen(tokens, things, at);
    if (mishap.adjective && befallen) phrases.push(`${mishap.adjective} ${befallen}`);
  }
  return phrases;
}

function toNoun({ word, lemma, tag }: Token, lexicon: Lexicon): string | undefined {
  if (tag !== 'NOUN' && tag !== 'PROPN') return undefined;
  if (!NAME.test(word) || MISHAPS.has(word)) return undefined;
  // Only plurals change: the library would also turn "app" into "application", and "data" into "datum".
  if (!word.endsWith('s')) return word;
  if (lemma !== word && lemma.length <= word.length) return lemma;
  // It does not know newer words, such as "apps".
  const stem = word.slice(0, -1);
  return NO_PLURAL.test(word) || !lexicon.isOrdinary(stem) ? word : stem;
}

/** One that says which kind of thing, as in "dark mode", and not how people feel about it. */
function isNamingAdjective({ word, tag }: Token, lexicon: Lexicon): boolean {
  if (tag !== 'ADJ' || !NAME.test(word) || MISHAPS.has(word)) return false;
  return (
    !EMPTY_ADJECTIVES.has(word) && !EMPTY_NOUNS.has(word) && lexicon.measureMood(word, 'en') === 0
  );
}

/** The thing that the mishap at `at` befell: its subject in "bag was lost", or else its object. */
function findBefallen(
  tokens: readonly Token[],
  things: readonly (string | undefined)[],
  at: number,
): string | undefined {
  let before = at - 1;
  while (followsSubject(tokens[before])) before--;
  const isPassive = tokens
    .slice(before + 1, at)
    .some(({ lemma }) => lemma === 'be' || lemma === 'get');
  if (isPassive && things[before]) return things[before];

  let after = at + 1;
  while (precedesObject(tokens[after])) after++;
  // In a run of nouns, the last is the thing.
  while (things[after] && things[after + 1]) after++;
  return things[after] ?? things[before];
}

const followsSubject = (token?: Token): boolean =>
  token !== undefined && (AFTER_SUBJECT.has(token.tag) || LINKING_VERBS.has(token.lemma));

const precedesObject = (token?: Token): boolean =>
  token !== undefined && (BEFORE_OBJECT.has(token.tag) || POSSESSIVES.has(token.word));
