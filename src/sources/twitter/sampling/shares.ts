import { cursorKey } from '../../../domain/ports/source.ts';
import type { Ledger } from '../../../pipeline/limits/budget.ts';
import { floorTo, MINUTE } from '../../../util/time.ts';

/** A day may be this much busier than usual. */
const HEADROOM = 1.25;

export interface Shares {
  /** The posts a day that a topic can count on. */
  loadShare(topic: string): Promise<number>;
  /** The posts a day that all topics would like. */
  loadDemand(): Promise<number>;
}

/** The most that one topic can have, when each other gets as much or what it wants, whichever is less. */
function findFairShare(daily: number, othersWant: readonly number[]): number {
  let left = daily;
  let claimants = othersWant.length + 1;
  for (const wanted of othersWant.toSorted((a, b) => a - b)) {
    if (wanted >= left / claimants) break;
    left -= wanted;
    claimants--;
  }
  return left / claimants;
}

/** Shares a budget by the topics' sizes at their last polls, so that what small ones leave goes to the busy ones. */
export function createShares(
  { store, clock }: Ledger,
  daily: number,
  topics: readonly string[],
): Shares {
  let kept: { minute: number; wants: Map<string, number> } | undefined;

  async function loadWants(): Promise<Map<string, number>> {
    const cursors = await store.cursors.all();
    const findWant = (topic: string): number => {
      const size = cursors.get(cursorKey({ topic, name: 'twitter' }))?.size;
      return size ? HEADROOM * size.postsPerDay : daily / topics.length;
    };
    return new Map(topics.map((topic) => [topic, findWant(topic)]));
  }

  return {
    async loadShare(topic) {
      if (topics.length === 1) return daily;
      // One reading serves a whole round of polls.
      const minute = floorTo(MINUTE, clock());
      if (kept?.minute !== minute) kept = { minute, wants: await loadWants() };
      const others = [...kept.wants].flatMap(([name, want]) => (name === topic ? [] : want));
      return findFairShare(daily, others);
    },
    loadDemand: async () => [...(await loadWants()).values()].reduce((sum, want) => sum + want, 0),
  };
}
