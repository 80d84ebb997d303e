import { createRandom } from '../../src/util/random.ts';
import { type Random, seeded } from '../model/random.ts';

export type { Random };

/** Draws that depend on `names` alone. `createRandom` only seeds them, as it is too slow for a million posts. */
export const drawsFor = (...names: (string | number)[]): Random =>
  seeded(Math.floor(createRandom(names.join(' ')).next() * 2 ** 31));

export const drawInteger = (random: Random, below: number): number => Math.floor(random() * below);

export const drawExponential = (random: Random): number => -Math.log(1 - random());

export const drawNormal = (random: Random): number =>
  Math.sqrt(2 * drawExponential(random)) * Math.cos(2 * Math.PI * random());

export function drawPoisson(random: Random, mean: number): number {
  if (mean > 50) return Math.round(mean + Math.sqrt(mean) * drawNormal(random));
  let count = 0;
  for (let time = drawExponential(random); time < mean; time += drawExponential(random)) count++;
  return count;
}
