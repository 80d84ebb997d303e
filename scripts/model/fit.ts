import { createHash } from 'node:crypto';
import { LANGUAGES } from '../../src/scorers/embedded/languages.ts';
import type { Weights } from '../../src/scorers/embedded/model.ts';
import { Vocabulary } from '../../src/scorers/embedded/vocabulary.ts';
import { fitBlend, type Parts } from './blend.ts';
import { type Post, wording } from './data.ts';
import { toExamples } from './examples.ts';
import { trainLinear } from './linear.ts';
import { trainNetwork } from './network.ts';
import { seeded } from './random.ts';
import type { Sources } from './sources.ts';
import { buildVocabulary } from './vocabulary.ts';
import { WordVectors } from './word-vectors.ts';

const SEED = 1;

/** An eighth of the posts, chosen by wording so that copies of a post fall on the same side. */
export const isForTuning = (post: Post): boolean =>
  createHash('sha256').update(wording(post.text)).digest().readUInt8() < 32;

export function fitParts(posts: readonly Post[], sources: Sources): Parts {
  const random = seeded(SEED);
  const vocabulary = buildVocabulary(posts, sources);
  const examples = toExamples(posts, vocabulary);
  const linear = quantise(trainLinear(examples, random));
  const wordVectors = new WordVectors(vocabulary, sources.glove, random);
  const english = examples.filter(({ language }) => language === 'en');
  const layers = trainNetwork(english, wordVectors, random);
  const vectors = quantise(wordVectors.values);
  const steps = { linear: linear.step, vectors: vectors.step };
  return { ...vocabulary.data, ...layers, linear: linear.table, vectors: vectors.table, steps };
}

/** English is calibrated on tweets. The other languages have too few tuning posts for a blend each, and share one. */
export function fitBlends(tuning: readonly Post[], parts: Parts): Weights['blends'] {
  const examples = toExamples(tuning, new Vocabulary(parts));
  const from = (prefix: string): typeof examples =>
    examples.filter(({ set }) => set.startsWith(prefix));
  const english = fitBlend(from('semeval'), parts, true);
  const other = fitBlend(from('umsab'), parts, false);
  return Object.fromEntries(
    LANGUAGES.map((code) => [code, code === 'en' ? english : other]),
  ) as Weights['blends'];
}

function quantise(values: Float32Array): { table: Int8Array; step: number } {
  const step = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) / 127;
  return { table: Int8Array.from(values, (value) => Math.round(value / step)), step };
}
