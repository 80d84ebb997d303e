// The tally of five minutes' posts, and how those of an hour add up with each text counted once.
import { type CountedText, createAccumulator } from './accumulator.ts';
import type { PhrasedResult, ThemeReader } from './reader.ts';
import { addSide, createTally, MAX_PHRASES, POLARITIES, type Tally, trimTally } from './tally.ts';

/** More than an hour keeps, as a phrase that is rare in each slot may be common enough in all twelve. */
const MAX_SLOT_PHRASES = 2 * MAX_PHRASES;
const MAX_TEXTS = 1000;

export interface SlotTally {
  /** Every post weighs 1, as weights change with the volumes. */
  tally: Tally;
  /** Those with the lowest hashes, so that a text which one full slot keeps, the others keep too. */
  texts: CountedText[];
}

export interface SlotAccumulator {
  add(post: PhrasedResult, textHash: number): void;
  finish(): SlotTally;
}

export function createSlotAccumulator(readThemes: ThemeReader): SlotAccumulator {
  const accumulator = createAccumulator(readThemes);
  let texts: CountedText[] = [];
  const keepLowest = (): CountedText[] => texts.sort((a, b) => a.hash - b.hash).slice(0, MAX_TEXTS);
  return {
    add(post, textHash) {
      const text = accumulator.add(post, 1, textHash);
      if (text) texts.push(text);
      if (texts.length > 2 * MAX_TEXTS) texts = keepLowest();
    },
    finish: () => ({ tally: accumulator.finish(MAX_SLOT_PHRASES), texts: keepLowest() }),
  };
}

/** `slots` are oldest first, each with the weight of its posts. A text counts in the newest slot that has it. */
export function mergeSlotTallies(slots: readonly (SlotTally & { weight: number })[]): Tally {
  const sum = createTally();
  const seen = new Set<number>();
  for (const { tally, texts, weight } of slots.toReversed()) {
    const copies = texts.filter(({ hash }) => seen.has(hash));
    for (const { hash } of texts) seen.add(hash);

    const distinct = tally.distinct - copies.length;
    sum.distinct += distinct;
    sum.weight += distinct * weight;
    sum.squaredWeights += distinct * weight ** 2;
    for (const polarity of POLARITIES) addSide(sum[polarity], tally[polarity], weight);

    for (const { polarity, phrases = [] } of copies) {
      for (const name of phrases) {
        // A phrase that the slot dropped was never added.
        const count =
          polarity && tally[polarity].counts.has(name) && sum[polarity].counts.get(name);
        if (!count) continue;
        count.distinct--;
        count.weight -= weight;
      }
    }
  }
  return trimTally(sum);
}
