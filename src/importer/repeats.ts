import { normalizeText } from '../pipeline/ingest/import.ts';
import type { Entry } from './types.ts';

/** 16 MB, in which one row in a hundred is wrongly taken for a repeat at ten million rows. */
const BITS = 2 ** 27;
const SEEDS = [0x811c9dc5, 0x9e3779b9, 0x85ebca6b];

/** Finds the rows that may occur twice, with a Bloom filter, so that only those have to be counted. */
export class Repeats {
  #seen?: Uint8Array;
  #repeated = new Set<number>();

  add(entry: Entry): void {
    this.#seen ??= new Uint8Array(BITS / 8);
    const content = describe(entry);
    let isNew = false;
    for (const seed of SEEDS) {
      const bit = hash(content, seed) % BITS;
      const byte = this.#seen[bit >> 3] ?? 0;
      isNew ||= (byte & (1 << (bit & 7))) === 0;
      this.#seen[bit >> 3] = byte | (1 << (bit & 7));
    }
    if (!isNew) this.#repeated.add(hash(content, 0));
  }

  mayRepeat(entry: Entry): boolean {
    return this.#repeated.size > 0 && this.#repeated.has(hash(describe(entry), 0));
  }
}

const describe = ({ date, authorId, text }: Entry): string =>
  `${date} ${authorId} ${normalizeText(text)}`;

/** FNV-1a, with its high bits folded into the low ones. */
function hash(text: string, seed: number): number {
  let state = seed;
  for (let at = 0; at < text.length; at++)
    state = Math.imul(state ^ text.charCodeAt(at), 0x01000193);
  return (state ^ (state >>> 15)) >>> 0;
}
