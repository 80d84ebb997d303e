import { addLinear, BUCKETS, toFeatures } from '../../src/scoring/embedded/features.ts';
import { softmax } from '../../src/scoring/embedded/model.ts';
import { addScaled } from '../../src/scoring/embedded/network.ts';
import { type Example, errorOf, groupBiases } from './examples.ts';
import { type Random, shuffled } from './random.ts';

export const LINEAR = { epochs: 4, rate: 0.08, damping: 0.3, dropout: 0.2, foreignWeight: 1.5 };

/** Softmax regression by AdaGrad, with features dropped at random. */
export function trainLinear(examples: readonly Example[], random: Random): Float32Array {
  const { epochs, rate, damping, dropout, foreignWeight } = LINEAR;
  const table = new Float32Array(BUCKETS * 3);
  const squares = new Float32Array(BUCKETS).fill(damping);
  const biases = groupBiases(examples);

  for (let epoch = 0; epoch < epochs; epoch++) {
    for (const { terms, language, group, label, weight } of shuffled(examples, random)) {
      const { buckets, values: all } = toFeatures(terms, language);
      const values = all.map((value) => (random() < dropout ? 0 : value / (1 - dropout)));
      const bias = biases.get(group) as Float32Array;
      const logits = bias.slice();
      addLinear(logits, { buckets, values }, table, 1);
      const error = errorOf(softmax(logits), label, language === 'en' ? weight : weight * foreignWeight);
      const size = error.reduce((sum, value) => sum + value * value, 0);
      addScaled(bias, 0, error, 0, 3, -0.003);
      for (const [at, bucket] of buckets.entries()) {
        const value = values[at] as number;
        const square = (squares[bucket] as number) + size * value * value;
        squares[bucket] = square;
        addScaled(table, bucket * 3, error, 0, 3, (-rate * value) / Math.sqrt(square));
      }
    }
  }
  return table;
}
