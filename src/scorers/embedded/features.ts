import { hashText, mix } from './hash.ts';
import { LANGUAGES, type Language } from './languages.ts';
import type { Term } from './terms.ts';

const BITS = 19;
export const BUCKETS = 2 ** BITS;

export interface Features {
  buckets: number[];
  values: number[];
}

const KIND = {
  word: 1,
  negated: 2,
  pair: 3,
  letters: 4,
  valence: 5,
  tally: 6,
  shouted: 7,
  last: 8,
  before: 9,
  after: 10,
  skip: 11,
};
const MAX_LETTERS = 24;
const SPACE = 32;

/** Hashed words, word pairs, runs of letters and lexicon tallies. */
export function toFeatures(terms: readonly Term[], language: Language): Features {
  const features: Features = { buckets: [], values: [] };
  const salt = hashText(language);
  const foreign = language !== LANGUAGES[0];
  const groupSalt = foreign ? 1 : 2;
  // Else a long text would be scored with more confidence merely for its length.
  const scale = 2 / Math.sqrt(terms.length + 4);

  let previous = salt;
  let beforePrevious = 0;
  let previousValence = 0;
  let good = 0;
  let bad = 0;
  let last = 0;
  for (const { text, valence, negated, conceded, shouted } of terms) {
    const weight = conceded ? scale * 0.6 : scale;
    const plain = hashText(text);
    const word = mix(plain, salt);
    const wordKind = negated ? KIND.negated : KIND.word;
    add(features, wordKind, word, weight);
    if (negated) add(features, KIND.word, word, weight * 0.6);
    if (foreign) add(features, wordKind, mix(plain, hashText('en')), weight * 0.5);
    add(features, KIND.pair, mix(mix(previous, 0), word), weight * 0.8);
    add(features, KIND.skip, mix(mix(beforePrevious, 0), word), weight * 0.5);
    // A word beside any good or bad word, as in "too bad" and "too slow".
    if (valence) add(features, KIND.before, mix(previous, Math.sign(valence)), weight);
    if (previousValence) add(features, KIND.after, mix(word, Math.sign(previousValence)), weight);
    beforePrevious = previous;
    previous = word;
    previousValence = valence;
    if (shouted) add(features, KIND.shouted, Math.sign(valence), weight);

    // In English, the word vectors relate one word to another better than its spelling does.
    if (foreign && text.length > 2 && !text.startsWith('<')) addLetterRuns(features, text, weight);

    if (valence === 0) continue;
    const kind = valence * 4 + (negated ? 2 : 0) + (conceded ? 1 : 0);
    add(features, KIND.valence, mix(groupSalt, kind), scale * 2);
    add(features, KIND.valence, mix(salt, kind), scale);
    last = negated ? -Math.sign(valence) : valence;
    if (last > 0) good += last;
    else bad -= last;
  }
  add(features, KIND.pair, mix(previous, 1), scale);
  const tally = Math.min(good, 5) * 8 + Math.min(bad, 5);
  add(features, KIND.tally, mix(groupSalt, tally), 0.5);
  add(features, KIND.last, mix(salt, last), 0.5);
  return features;
}

/** Every run of three to five letters, with a space at each end of the word. */
function addLetterRuns(features: Features, text: string, weight: number): void {
  const length = Math.min(text.length, MAX_LETTERS);
  const share = (weight * 0.8) / Math.sqrt(length);
  for (let start = -1; start < length - 1; start++) {
    let hash = 1;
    for (let at = start; at < start + 5 && at <= length; at++) {
      const isOutsideWord = at < 0 || at === length;
      hash = mix(hash, isOutsideWord ? SPACE : text.charCodeAt(at));
      if (at - start >= 2) add(features, KIND.letters, hash, share);
    }
  }
}

function add(features: Features, kind: number, hash: number, value: number): void {
  features.buckets.push(mix(mix(hash, kind), 0) >>> (32 - BITS));
  features.values.push(value);
}

/** Adds the linear model's three logits to `logits`. */
export function addLinear(
  logits: Float32Array,
  features: Features,
  table: Int8Array | Float32Array,
  scale: number,
): void {
  const { buckets, values } = features;
  let negative = 0;
  let neutral = 0;
  let positive = 0;
  for (let at = 0; at < buckets.length; at++) {
    const row = (buckets[at] as number) * 3;
    const value = values[at] as number;
    negative += (table[row] as number) * value;
    neutral += (table[row + 1] as number) * value;
    positive += (table[row + 2] as number) * value;
  }
  logits[0] = (logits[0] as number) + negative * scale;
  logits[1] = (logits[1] as number) + neutral * scale;
  logits[2] = (logits[2] as number) + positive * scale;
}
