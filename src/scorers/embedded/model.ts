import { addLinear, toFeatures } from './features.ts';
import type { Language } from './languages.ts';
import { addNetwork, HIDDEN, type Layers, POOLED, pool } from './network.ts';
import { toTerms } from './terms.ts';
import type { Token } from './tokenizer.ts';
import { Vocabulary, type VocabularyData } from './vocabulary.ts';

/** In the order of the logits. */
export const LABELS = ['negative', 'neutral', 'positive'] as const;
export type Label = (typeof LABELS)[number];
export type Triple = [negative: number, neutral: number, positive: number];

/** How a language's logits are put together. Fitting these is what calibrates the confidences. */
export interface Blend {
  linear: number;
  network: number;
  bias: Triple;
}

export interface Weights extends VocabularyData, Layers {
  linear: Int8Array;
  vectors: Int8Array;
  /** What one step of `linear` and of `vectors` is worth. */
  steps: { linear: number; vectors: number };
  blends: Record<Language, Blend>;
}

/** A linear model over hashed features, blended with a small network over English word vectors. */
export class Model {
  readonly vocabulary: Vocabulary;
  readonly #weights: Weights;
  readonly #logits = new Float32Array(3);
  readonly #pooled = new Float32Array(POOLED);
  readonly #units = new Float32Array(HIDDEN);

  constructor(weights: Weights) {
    this.vocabulary = new Vocabulary(weights);
    this.#weights = weights;
  }

  /** The probabilities of `LABELS`. */
  predict(tokens: readonly Token[], language: Language): Triple {
    const { linear, vectors, steps, blends } = this.#weights;
    const blend = blends[language];
    const terms = toTerms(tokens, language, this.vocabulary);
    const logits = this.#logits.fill(0);
    if (blend.network !== 0) {
      pool(this.#pooled, terms, vectors, steps.vectors);
      addNetwork(logits, this.#units, this.#pooled, this.#weights);
    }
    for (let at = 0; at < 3; at++)
      logits[at] = (logits[at] as number) * blend.network + (blend.bias[at] as number);
    addLinear(logits, toFeatures(terms, language), linear, steps.linear * blend.linear);
    return softmax(logits);
  }
}

export function softmax(logits: ArrayLike<number>): Triple {
  const top = Math.max(logits[0] as number, logits[1] as number, logits[2] as number);
  const first = Math.exp((logits[0] as number) - top);
  const second = Math.exp((logits[1] as number) - top);
  const third = Math.exp((logits[2] as number) - top);
  const sum = first + second + third;
  return [first / sum, second / sum, third / sum];
}

export const likeliest = (probabilities: Triple): number =>
  probabilities.indexOf(Math.max(...probabilities));
