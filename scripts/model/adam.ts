import type { Random } from './random.ts';

/** Parameters with their gradient and the state of the AdamW optimiser. */
export class Parameters {
  readonly values: Float32Array;
  readonly gradient: Float32Array;
  readonly #mean: Float32Array;
  readonly #square: Float32Array;
  #steps = 0;

  constructor(count: number, spread: number, random: Random) {
    this.values = Float32Array.from({ length: count }, () => (2 * random() - 1) * spread);
    this.gradient = new Float32Array(count);
    this.#mean = new Float32Array(count);
    this.#square = new Float32Array(count);
  }

  step(rate: number, decay: number): void {
    this.#steps++;
    const corrected = (rate * Math.sqrt(1 - 0.99 ** this.#steps)) / (1 - 0.9 ** this.#steps);
    for (let at = 0; at < this.values.length; at++) {
      const gradient = this.gradient[at] as number;
      const mean = 0.9 * (this.#mean[at] as number) + 0.1 * gradient;
      const square = 0.99 * (this.#square[at] as number) + 0.01 * gradient * gradient;
      this.#mean[at] = mean;
      this.#square[at] = square;
      this.values[at] =
        (this.values[at] as number) * (1 - rate * decay) -
        (corrected * mean) / Math.sqrt(square + 1e-12);
    }
    this.gradient.fill(0);
  }
}
