import { hashText } from './hash.ts';
import { LANGUAGES } from './languages.ts';

export interface VocabularyData {
  /** English words first, so that a word's id is also its row of vectors. */
  words: string[];
  /** For each word and language: 0 unless it is an ordinary word there, and then higher the commoner it is. */
  commonness: Int8Array;
  /** For each word and language, from -4 to 4. */
  valence: Int8Array;
  /** For each word: 1 if English uses it as a name. */
  names: Int8Array;
}

/** The commonness of a word that a word list has and the training posts lack. */
export const LISTED_ONLY = 1;
export const UNKNOWN = -1;
export const ENGLISH = LANGUAGES.indexOf('en');

const BITS = 18;
const SLOTS = 2 ** BITS;

/** Looks words up. A language is given as its place in `LANGUAGES`. */
export class Vocabulary {
  readonly data: VocabularyData;
  /** Pairs of a word's hash and its id, by open addressing: twice as quick as a `Map` of this many strings. */
  readonly #slots = new Int32Array(2 * SLOTS).fill(UNKNOWN);

  constructor(data: VocabularyData) {
    this.data = data;
    if (data.words.length > SLOTS / 2) throw new Error('The vocabulary has outgrown its table.');
    data.words.forEach((word, id) => {
      const hash = hashText(word);
      const slot = this.#slot(hash);
      if (this.#slots[slot + 1] !== UNKNOWN) return;
      this.#slots[slot] = hash;
      this.#slots[slot + 1] = id;
    });
  }

  id(word: string): number {
    return this.#slots[this.#slot(hashText(word)) + 1] as number;
  }

  #slot(hash: number): number {
    let slot = 2 * (hash >>> (32 - BITS));
    while (this.#slots[slot + 1] !== UNKNOWN && this.#slots[slot] !== hash)
      slot = (slot + 2) % (2 * SLOTS);
    return slot;
  }

  /** The ordinary spelling of a word that is drawn out, like "sooo" or "goooood". */
  shortened(word: string): string {
    if (!/(.)\1\1/.test(word)) return word;
    const double = word.replace(/(.)\1{2,}/g, '$1$1');
    const single = word.replace(/(.)\1{2,}/g, '$1');
    const id = this.id(double);
    if (id === UNKNOWN) return single;
    const isSingleCommoner =
      this.commonness(this.id(single), ENGLISH) > this.commonness(id, ENGLISH);
    return isSingleCommoner ? single : double;
  }

  commonness(id: number, language: number): number {
    return id === UNKNOWN ? 0 : (this.data.commonness[id * LANGUAGES.length + language] as number);
  }

  valence(id: number, language: number): number {
    return id === UNKNOWN ? 0 : (this.data.valence[id * LANGUAGES.length + language] as number);
  }

  /** Whether any language has it as an ordinary word. */
  isOrdinary(id: number): boolean {
    return LANGUAGES.some((_, language) => this.commonness(id, language) > 0);
  }

  isName(id: number): boolean {
    return id !== UNKNOWN && this.data.names[id] === 1;
  }
}
