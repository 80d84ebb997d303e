import type { Term } from './terms.ts';
import { UNKNOWN } from './vocabulary.ts';

/** The length of a word's vector. */
export const WIDTH = 32;
/** Three pools of vectors: the sum of plain words, the sum of negated words, and the greatest of plain words. */
export const POOLED = 3 * WIDTH;
export const HIDDEN = 16;

export interface Layers {
  /** A row of `HIDDEN` for each pooled value, then a row of biases. */
  hidden: Float32Array;
  /** A row of three for each hidden unit. */
  output: Float32Array;
}

/** What a term counts for in the sums. */
export const termWeight = (term: Term, count: number): number =>
  (term.conceded ? 1 : 2) / (count + 6) ** 0.75;

export function pool(
  pooled: Float32Array,
  terms: readonly Term[],
  vectors: Int8Array | Float32Array,
  scale = 1,
): void {
  pooled.fill(0);
  // Read once: an exported constant is slower to reach than a local one.
  const width = WIDTH;
  for (const term of terms) {
    if (term.row === UNKNOWN) continue;
    const row = term.row * WIDTH;
    const weight = termWeight(term, terms.length) * scale;
    const sum = term.negated ? WIDTH : 0;
    const plainPeak = term.conceded ? scale / 2 : scale;
    const peak = term.negated ? 0 : plainPeak;
    for (let at = 0; at < width; at++) {
      const value = vectors[row + at] as number;
      pooled[sum + at] = (pooled[sum + at] as number) + value * weight;
      // The greater of the two, without a branch that the processor would often guess wrong.
      const greatest = pooled[2 * width + at] as number;
      const rise = value * peak - greatest;
      pooled[2 * width + at] = greatest + (rise + Math.abs(rise)) / 2;
    }
  }
}

/** Fills `units` with the hidden layer, and adds the network's three logits to `logits`. */
export function addNetwork(
  logits: Float32Array,
  units: Float32Array,
  pooled: Float32Array,
  layers: Layers,
): void {
  const { hidden, output } = layers;
  const inputs = POOLED;
  const stride = HIDDEN;
  // Four units at a time, so that their sums stay in registers.
  for (let unit = 0; unit < HIDDEN; unit += 4) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let at = 0, cell = unit; at <= inputs; at++, cell += stride) {
      const value = at < inputs ? (pooled[at] as number) : 1;
      a += value * (hidden[cell] as number);
      b += value * (hidden[cell + 1] as number);
      c += value * (hidden[cell + 2] as number);
      d += value * (hidden[cell + 3] as number);
    }
    units[unit] = Math.max(0, a);
    units[unit + 1] = Math.max(0, b);
    units[unit + 2] = Math.max(0, c);
    units[unit + 3] = Math.max(0, d);
  }
  for (let unit = 0; unit < HIDDEN; unit++)
    addScaled(logits, 0, output, unit * 3, 3, units[unit] as number);
}

export function addScaled(
  to: Float32Array,
  start: number,
  from: Float32Array,
  offset: number,
  count: number,
  scale: number,
): void {
  for (let at = 0; at < count; at++)
    to[start + at] = (to[start + at] as number) + (from[offset + at] as number) * scale;
}
