// What the embedded model's word lists know of a word. They serve here whichever scorer is in use.
import { LANGUAGES, type Language } from '../../scorers/embedded/languages.ts';
import { ENGLISH, Vocabulary } from '../../scorers/embedded/vocabulary.ts';
import { readWeights } from '../../scorers/embedded/weights.ts';
import { fold } from '../../text/fold.ts';

export interface Lexicon {
  /** How strong a feeling the word carries, from 0 to 4. */
  measureMood(word: string, language: string): number;
  /** Whether it is an English word, and no name. */
  isOrdinary(word: string): boolean;
}

export async function loadLexicon(): Promise<Lexicon> {
  const vocabulary = new Vocabulary((await readWeights()).weights);
  return {
    measureMood(word, language) {
      const column = LANGUAGES.indexOf(language as Language);
      return column < 0 ? 0 : Math.abs(vocabulary.valence(vocabulary.id(fold(word)), column));
    },
    isOrdinary(word) {
      const id = vocabulary.id(word);
      return vocabulary.commonness(id, ENGLISH) > 0 && !vocabulary.isName(id);
    },
  };
}
