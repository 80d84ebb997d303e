import { addLinear, BUCKETS, toFeatures } from '../../src/scorers/embedded/features.ts';
import { softmax } from '../../src/scorers/embedded/model.ts';
import { addScaled } from '../../src/scorers/embedded/network.ts';
import { type Example, errorOf, groupBiases } from './examples.ts';
import { type Random, shuffled } from './random.ts';

const EPOCHS = 4;
const DROPOUT = 0.2;
/** English has the posts to afford caution about rare features. The other languages do not. */
const PACE = { english: { rate: 0.12, damping: 1 }, other: { rate: 0.06, damping: 0.025 } };

/** Softmax regression by AdaGrad, with features dropped at random. */
export function trainLinear(examples: readonly Example[], random: Random): Float32Array {
  const table = new Float32Array(BUCKETS * 3);
  const squares = new Float32Array(BUCKETS);
  const biases = groupBiases(examples);

  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    for (const { terms, language, group, label, weight } of shuffled(examples, random)) {
      const { buckets, values: all } = toFeatures(terms, language);
      const values = all.map((value) => (random() < DROPOUT ? 0 : value / (1 - DROPOUT)));
      const bias = biases.get(group) as Float32Array;
      const logits = bias.slice();
      addLinear(logits, { buckets, values }, table, 1);
      const error = errorOf(softmax(logits), label, weight);
      const { rate, damping } = language === 'en' ? PACE.english : PACE.other;
      const size = error.reduce((sum, value) => sum + value * value, 0);
      addScaled(bias, 0, error, 0, 3, -0.003);
      for (const [at, bucket] of buckets.entries()) {
        const value = values[at] as number;
        const square = (squares[bucket] as number) + size * value * value;
        squares[bucket] = square;
        addScaled(table, bucket * 3, error, 0, 3, (-rate * value) / Math.sqrt(square + damping));
      }
    }
  }
  return table;
}
