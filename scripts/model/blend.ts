import { addLinear, toFeatures } from '../../src/scorers/embedded/features.ts';
import {
  type Blend,
  softmax,
  type Triple,
  type Weights,
} from '../../src/scorers/embedded/model.ts';
import { addNetwork, addScaled, HIDDEN, POOLED, pool } from '../../src/scorers/embedded/network.ts';
import { type Example, errorOf } from './examples.ts';
import { dot } from './word-vectors.ts';

export type Parts = Omit<Weights, 'blends'>;

/** Fits the two parts' temperatures, and the biases, to posts that neither part was trained on. */
export function fitBlend(examples: readonly Example[], parts: Parts, withNetwork: boolean): Blend {
  const cases = examples.map((example) => ({ ...example, ...logitsOf(example, parts) }));
  const bias = new Float32Array(3);
  const blend = { linear: 0.5, network: withNetwork ? 0.5 : 0 };
  for (let round = 0; round < 300; round++) {
    const { linear: ofLinear, network: ofNetwork } = blend;
    const before = bias.slice();
    for (const { linear, network, label, weight } of cases) {
      const logits = before.slice();
      addScaled(logits, 0, linear, 0, 3, ofLinear);
      addScaled(logits, 0, network, 0, 3, ofNetwork);
      const error = errorOf(softmax(logits), label, weight / cases.length);
      addScaled(bias, 0, error, 0, 3, -0.7);
      blend.linear -= 0.7 * dot(error, 0, linear, 0, 3);
      if (withNetwork) blend.network -= 0.7 * dot(error, 0, network, 0, 3);
    }
  }
  return { ...blend, bias: [...bias] as Triple };
}

function logitsOf(
  { terms, language }: Example,
  parts: Parts,
): { linear: Float32Array; network: Float32Array } {
  const linear = new Float32Array(3);
  const network = new Float32Array(3);
  const pooled = new Float32Array(POOLED);
  addLinear(linear, toFeatures(terms, language), parts.linear, parts.steps.linear);
  pool(pooled, terms, parts.vectors, parts.steps.vectors);
  addNetwork(network, new Float32Array(HIDDEN), pooled, parts);
  return { linear, network };
}
