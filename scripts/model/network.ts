import { softmax } from '../../src/scorers/embedded/model.ts';
import {
  addNetwork,
  addScaled,
  HIDDEN,
  type Layers,
  POOLED,
  pool,
  termWeight,
  WIDTH,
} from '../../src/scorers/embedded/network.ts';
import type { Term } from '../../src/scorers/embedded/terms.ts';
import { UNKNOWN } from '../../src/scorers/embedded/vocabulary.ts';
import { Parameters } from './adam.ts';
import { type Example, errorOf, groupBiases } from './examples.ts';
import { type Random, shuffled } from './random.ts';
import { dot, type WordVectors } from './word-vectors.ts';

const NETWORK = {
  epochs: 8,
  batch: 128,
  rate: 0.006,
  decay: 0.3,
  correctionRate: 0.015,
  wordDropout: 0.05,
  dropout: 0.1,
};

/** Trains `vectors` in place, and gives the layers above them. */
export function trainNetwork(
  examples: readonly Example[],
  vectors: WordVectors,
  random: Random,
): Layers {
  const { epochs, batch: size, rate, decay, correctionRate, wordDropout, dropout } = NETWORK;
  const hidden = new Parameters((POOLED + 1) * HIDDEN, 0.12, random);
  const output = new Parameters(HIDDEN * 3, 0.3, random);
  const layers: Layers = { hidden: hidden.values, output: output.values };
  const biases = groupBiases(examples);
  const pooled = new Float32Array(POOLED);
  const kept = new Float32Array(POOLED);
  const units = new Float32Array(HIDDEN);
  const slopes = new Float32Array(POOLED);

  function learn({ terms: all, group, label, weight }: Example): void {
    const terms = all.map((term) => (random() < wordDropout ? { ...term, row: UNKNOWN } : term));
    pool(pooled, terms, vectors.values);
    for (let at = 0; at < POOLED; at++)
      kept[at] = random() < dropout ? 0 : (pooled[at] as number) / (1 - dropout);
    const bias = biases.get(group) as Float32Array;
    const logits = bias.slice();
    addNetwork(logits, units, kept, layers);
    const error = errorOf(softmax(logits), label, weight);
    addScaled(bias, 0, error, 0, 3, -0.002);

    // From here on, `units` holds each unit's gradient.
    for (let unit = 0; unit < HIDDEN; unit++) {
      if (units[unit] === 0) continue;
      addScaled(output.gradient, unit * 3, error, 0, 3, units[unit] as number);
      units[unit] = dot(error, 0, output.values, unit * 3, 3);
    }
    addScaled(hidden.gradient, POOLED * HIDDEN, units, 0, HIDDEN, 1);
    slopes.fill(0);
    for (let at = 0; at < POOLED; at++) {
      if (kept[at] === 0) continue;
      addScaled(hidden.gradient, at * HIDDEN, units, 0, HIDDEN, kept[at] as number);
      slopes[at] = dot(units, 0, hidden.values, at * HIDDEN, HIDDEN) / (1 - dropout);
    }
    unpool(terms, pooled, slopes, vectors);
  }

  for (let epoch = 0; epoch < epochs; epoch++) {
    const order = shuffled(examples, random);
    for (let start = 0; start < order.length; start += size) {
      const batch = order.slice(start, start + size);
      const rows = new Set(batch.flatMap(({ terms }) => terms.map(({ row }) => row)));
      rows.delete(UNKNOWN);
      vectors.refresh(rows);
      for (const example of batch) learn(example);
      const left = 1 - (epoch + start / order.length) / epochs;
      vectors.step(rows, rate * left, decay, correctionRate);
      hidden.step(rate * left, decay);
      output.step(rate * left, decay);
    }
  }
  vectors.refresh(Array(vectors.count).keys());
  return layers;
}

/** Passes the gradient of the pools back to the words. */
function unpool(
  terms: readonly Term[],
  pooled: Float32Array,
  slopes: Float32Array,
  vectors: WordVectors,
): void {
  const { values, gradient } = vectors;
  for (const term of terms) {
    if (term.row === UNKNOWN) continue;
    const row = term.row * WIDTH;
    addScaled(
      gradient,
      row,
      slopes,
      term.negated ? WIDTH : 0,
      WIDTH,
      termWeight(term, terms.length),
    );
    if (term.negated) continue;
    const peak = term.conceded ? 0.5 : 1;
    for (let at = 0; at < WIDTH; at++) {
      if ((values[row + at] as number) * peak !== pooled[2 * WIDTH + at]) continue;
      gradient[row + at] =
        (gradient[row + at] as number) + (slopes[2 * WIDTH + at] as number) * peak;
      slopes[2 * WIDTH + at] = 0;
    }
  }
}
