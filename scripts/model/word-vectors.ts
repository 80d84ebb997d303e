import { addScaled, WIDTH } from '../../src/scorers/embedded/network.ts';
import type { Vocabulary } from '../../src/scorers/embedded/vocabulary.ts';
import { Parameters } from './adam.ts';
import type { Random } from './random.ts';
import { GLOVE_WIDTH, type Glove } from './sources.ts';

/** A word's GloVe vector, then its valence for and against, the valence's sign, and a constant. */
const INPUTS = GLOVE_WIDTH + 4;
const LENGTH = 5;

/**
 * The network's first layer. A word's vector is a projection of its GloVe vector and valence, which carries over to
 * words that the posts lack, plus a correction of its own. Only the result is shipped.
 */
export class WordVectors {
  readonly count: number;
  readonly values: Float32Array;
  readonly gradient: Float32Array;
  readonly #inputs: Float32Array;
  readonly #projection: Parameters;
  readonly #corrections: Float32Array;
  readonly #squares: Float32Array;

  constructor(vocabulary: Vocabulary, glove: Glove, random: Random) {
    const words = vocabulary.data.words.filter((_, id) => vocabulary.commonness(id, 0) > 0);
    this.count = words.length;
    this.#inputs = new Float32Array(this.count * INPUTS);
    const everyday = words
      .filter((_, id) => vocabulary.commonness(id, 0) > 20)
      .flatMap((word) => glove.get(word) ?? []);
    const centre = meanOf(everyday);
    for (const [id, word] of words.entries()) {
      const valence = vocabulary.valence(id, 0);
      const vector = glove.get(word);
      if (vector) this.#inputs.set(normalised(vector, centre), id * INPUTS);
      this.#inputs.set(
        [Math.max(0, valence), Math.max(0, -valence), Math.sign(valence), 1],
        id * INPUTS + GLOVE_WIDTH,
      );
    }
    this.#projection = new Parameters(WIDTH * INPUTS, 0.12, random);
    this.values = new Float32Array(this.count * WIDTH);
    this.gradient = new Float32Array(this.count * WIDTH);
    this.#corrections = new Float32Array(this.count * WIDTH);
    this.#squares = new Float32Array(this.count).fill(0.05);
  }

  refresh(rows: Iterable<number>): void {
    for (const row of rows) {
      for (let at = 0; at < WIDTH; at++) {
        const projected = dot(
          this.#projection.values,
          at * INPUTS,
          this.#inputs,
          row * INPUTS,
          INPUTS,
        );
        this.values[row * WIDTH + at] = Math.max(
          0,
          projected + (this.#corrections[row * WIDTH + at] as number),
        );
      }
    }
  }

  step(rows: Iterable<number>, rate: number, decay: number, correctionRate: number): void {
    const { gradient, values } = this;
    for (const row of rows) {
      const start = row * WIDTH;
      for (let at = 0; at < WIDTH; at++) {
        const slope = gradient[start + at] as number;
        if (values[start + at] === 0) gradient[start + at] = 0;
        else
          addScaled(
            this.#projection.gradient,
            at * INPUTS,
            this.#inputs,
            row * INPUTS,
            INPUTS,
            slope,
          );
      }
      const square =
        (this.#squares[row] as number) + dot(gradient, start, gradient, start, WIDTH) / WIDTH;
      this.#squares[row] = square;
      addScaled(
        this.#corrections,
        start,
        gradient,
        start,
        WIDTH,
        -correctionRate / Math.sqrt(square),
      );
      gradient.fill(0, start, start + WIDTH);
    }
    this.#projection.step(rate, decay);
  }
}

function meanOf(vectors: readonly Float32Array[]): Float32Array {
  const centre = new Float32Array(GLOVE_WIDTH);
  for (const vector of vectors) addScaled(centre, 0, vector, 0, GLOVE_WIDTH, 1 / vectors.length);
  return centre;
}

/** GloVe's mean and lengths tell mostly how common a word is. */
function normalised(vector: Float32Array, centre: Float32Array): Float32Array {
  const centred = vector.map((value, at) => value - (centre[at] as number));
  const length = Math.hypot(...centred);
  return centred.map((value) => (LENGTH * value) / length);
}

export function dot(
  a: Float32Array,
  start: number,
  b: Float32Array,
  offset: number,
  count: number,
): number {
  let sum = 0;
  for (let at = 0; at < count; at++) sum += (a[start + at] as number) * (b[offset + at] as number);
  return sum;
}
