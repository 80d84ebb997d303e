// An hour's rollup, put together from the parts of its twelve slots.
import { mergeTerms } from '../text/terms.ts';
import { mergeSlotTallies } from '../themes/slot-tally.ts';
import { groupBy } from '../util/iterate.ts';
import { createPartCounter, type Part } from './part.ts';
import type { Result } from './result.ts';
import {
  type DirtyHour,
  findSlotIndex,
  poolUnlessComplete,
  type Rollup,
  SLOT,
  SLOT_INDEXES,
  type Slot,
  sumCounts,
  type Volume,
  type Volumes,
} from './rollup.ts';
import { type Sample, toSample } from './sample.ts';
import { countAcrossSlots } from './voices.ts';

/** `parts` are all twelve, oldest first. */
export function mergeParts(
  { topic, source, start }: DirtyHour,
  parts: readonly Part[],
  volumes: Volumes = [],
): Rollup {
  const sampled = parts.map((part, index) => ({
    part,
    start: index * SLOT,
    sample: sampleSlot(part, volumes[index]),
  }));
  // Each post weighs as many posts as it stands for in its five minutes.
  const tallies = sampled.flatMap(({ part: { themes }, sample }) =>
    themes && sample.scored > 0 ? { ...themes, weight: sample.covered / sample.scored } : [],
  );
  const models = rankModels(parts);
  const [mainModel] = models;
  return {
    topic,
    source,
    period: 'hour',
    start,
    ...sumCounts(parts.map(({ counts }) => counts)),
    terms: mergeTerms(parts.flatMap(({ terms }) => terms)),
    tally: mergeSlotTallies(tallies),
    slots: countSlots(parts, mainModel, volumes),
    sample: poolUnlessComplete(sampled),
    models: models.toSorted().join(' '),
    mainModel,
  };
}

/** The rollup, without themes, of some of an hour's `results`, newest first. */
export function buildHour(hour: DirtyHour, results: readonly Result[]): Rollup {
  const bySlot = groupBy(results, findSlotIndex);
  const parts = SLOT_INDEXES.map((index) => {
    const counter = createPartCounter();
    for (const result of bySlot.get(index) ?? []) counter.add(result);
    return counter.finish();
  });
  return mergeParts(hour, parts);
}

const countStored = ({ counts }: Part): number => counts.total + counts.irrelevant;

const sumScored = (models: Part['models']): number =>
  models.reduce((sum, { scored }) => sum + scored, 0);

/** The one that scored the most comes first, and of two equals the one that scored the newer post. */
function rankModels(parts: readonly Part[]): string[] {
  const newestFirst = parts.toReversed().flatMap(({ models }) => models);
  return [...groupBy(newestFirst, ({ name }) => name)]
    .sort(([, a], [, b]) => sumScored(b) - sumScored(a))
    .map(([name]) => name);
}

function countSlots(parts: readonly Part[], model: string | undefined, volumes: Volumes): Slot[] {
  const voices = parts.map(({ models }) => models.find(({ name }) => name === model)?.voices);
  return countAcrossSlots(voices).map((distinct, index) => {
    const part = parts[index] as Part;
    const slot: Slot = { posts: part.counts.total, ...distinct };
    const counted = volumes[index]?.posts ?? 0;
    if (counted > countStored(part)) slot.counted = counted;
    if (part.judged > 0) slot.judged = part.judged;
    if (part.counts.irrelevant > 0) slot.irrelevant = part.counts.irrelevant;
    return slot;
  });
}

function sampleSlot(part: Part, volume?: Volume): Sample {
  const { negative, positive, irrelevant } = part.counts;
  return toSample({
    total: Math.max(countStored(part), volume?.posts ?? 0),
    scored: sumScored(part.models),
    unscorable: part.unscorable,
    negative,
    positive,
    irrelevant,
    rough: volume?.rough,
  });
}
