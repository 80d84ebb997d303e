import { createHash } from 'node:crypto';

export interface Random {
  /** From 0 up to 1. */
  next(): number;
  pick<T>(items: readonly T[]): T;
  /** A Poisson count. */
  count(mean: number): number;
}

/** The same seed always gives the same draws. */
export function createRandom(seed: string | number): Random {
  let state = createHash('sha256').update(String(seed)).digest();
  let used = 0;
  const next = (): number => {
    if (used === state.length) {
      state = createHash('sha256').update(state).digest();
      used = 0;
    }
    used += 4;
    return state.readUInt32BE(used - 4) / 2 ** 32;
  };
  return {
    next,
    pick: <T>(items: readonly T[]) => items[Math.floor(next() * items.length)] as T,
    count(mean) {
      let count = -1;
      for (let time = 0; time < mean; time += Math.log(1 / (1 - next()))) count++;
      return Math.max(0, count);
    },
  };
}
