// What the posts that were scored say about all the posts. docs/x.md gives the method.
import { groupBy } from '../util/iterate.ts';
import { HOUR } from '../util/time.ts';

/** The labels whose shares are estimated. */
export const LABELS = ['negative', 'positive'] as const;
export type Label = (typeof LABELS)[number];

/** What a scored post stands for in other posts. */
const WEIGHTED = [...LABELS, 'irrelevant'] as const;

const FIELDS = [
  'total',
  'scored',
  'covered',
  'uncovered',
  'squaredWeights',
  'scatter',
  'comparisons',
  'rough',
  'irrelevant',
  'scoredIrrelevant',
  'dropped',
  ...LABELS,
] as const;

/** One period's sample. Every field adds up over periods. */
export interface Sample extends Record<Label, number> {
  /** All the posts, read or not. */
  total: number;
  /** The size of the sample. */
  scored: number;
  /** The posts that the sample stands for. Each label's figure is an estimate among these. */
  covered: number;
  /** The posts that nothing stands for, as none near them was scored. */
  uncovered: number;
  /** Each scored post stands for so many posts, its weight. The sum of their squares sets the error. */
  squaredWeights: number;
  /** The squared z-scores of the differences between neighbouring samples. Chance alone gives 1 for each comparison. */
  scatter: number;
  comparisons: number;
  /** The part of `total` that was guessed, and not counted. */
  rough: number;
  /** An estimate among `covered`, like a label's. Such posts are in every field until `dropIrrelevant` takes them out. */
  irrelevant: number;
  /** The part of `scored` that was judged irrelevant. */
  scoredIrrelevant: number;
  /** The posts that `dropIrrelevant` took out of `total` though nobody judged them. */
  dropped: number;
}

export interface Period {
  start: number;
  sample: Sample;
}

/** A smaller sample is too noisy to stand for its period alone. */
const MIN_SIZE = 5;

/** How far away a sample may be from the posts that it stands for. */
export const REACH = 3 * HOUR;

/** The mood moves, so posts that borrow another time's sample are taken to add the error of a sample of this size. */
const BORROWED_SIZE = 50;

export function sumSamples(samples: Iterable<Partial<Sample>>): Sample {
  const sum = Object.fromEntries(FIELDS.map((field) => [field, 0])) as Record<keyof Sample, number>;
  for (const sample of samples) {
    for (const field of FIELDS) sum[field] += sample[field] ?? 0;
  }
  return sum;
}

interface Draw extends Partial<Record<(typeof WEIGHTED)[number], number>> {
  total: number;
  scored: number;
  /** Posts that can never have a score, and so count in no share. */
  unscorable?: number;
  rough?: boolean;
}

/** The sample of a period whose scored posts all had the same chance to be chosen. */
export function toSample({ total, scored, unscorable = 0, rough, ...labels }: Draw): Sample {
  const population = Math.max(scored, total - unscorable);
  const sample = sumSamples([{ total, scored, rough: rough ? total : 0 }]);
  if (scored === 0) return { ...sample, uncovered: population };

  const weight = population / scored;
  for (const label of WEIGHTED) sample[label] = weight * (labels[label] ?? 0);
  sample.scoredIrrelevant = labels.irrelevant ?? 0;
  return { ...sample, covered: population, squaredWeights: scored * weight ** 2 };
}

/** Whether every post that can have a score has one. */
export const isComplete = ({ scored, covered, uncovered, dropped }: Sample): boolean =>
  covered + uncovered + dropped < scored + 0.5;

/** The size of an evenly weighted sample that would be as good. */
const measureSize = ({ covered, squaredWeights }: Sample): number =>
  covered > 0 ? covered ** 2 / squaredWeights : 0;

/** Adds up one topic's periods from one source. Each counts by its posts, and one with too small a sample joins a neighbour. */
export function poolSamples(periods: readonly Period[]): Sample {
  const samples = periods.map(({ sample }) => sample);
  if (samples.every(isComplete)) return sumSamples(samples);
  const strata = groupIntoStrata(periods).map((group) => merge(group.map(({ sample }) => sample)));
  return sumSamples([...strata, ...compareNeighbours(strata)]);
}

/** Puts each period that needs a sample with the nearest that has one. Oldest first. */
export function groupIntoStrata<T extends Period>(periods: readonly T[]): T[][] {
  const inOrder = periods.toSorted((a, b) => a.start - b.start);
  const large = inOrder.filter(({ sample }) => measureSize(sample) >= MIN_SIZE - 1e-6);
  const findLargeHost = (period: T): T | undefined =>
    isComplete(period.sample) ? undefined : findNearest(large, period.start);
  const small = inOrder.filter((period) => period.sample.scored > 0 && !findLargeHost(period));
  const chooseHost = (period: T): T => {
    if (isComplete(period.sample)) return period;
    return findLargeHost(period) ?? findNearest(small, period.start) ?? period;
  };
  return [...groupBy(inOrder, chooseHost).values()];
}

function findNearest<T extends Period>(inOrder: readonly T[], time: number): T | undefined {
  let [low, high] = [0, inOrder.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((inOrder[middle] as T).start < time) low = middle + 1;
    else high = middle;
  }
  const distance = (period?: T): number => (period ? Math.abs(period.start - time) : Infinity);
  const [before, after] = [inOrder[low - 1], inOrder[low]];
  const nearest = distance(before) < distance(after) ? before : after;
  return distance(nearest) <= REACH ? nearest : undefined;
}

/** Lets the scored posts of several periods stand for all their posts together. */
function merge(samples: readonly Sample[]): Sample {
  const sum = sumSamples(samples);
  if (samples.length === 1 || sum.scored === 0) return sum;

  const drawn = samples.filter(({ scored }) => scored > 0);
  const size = drawn.reduce((all, sample) => all + measureSize(sample), 0);
  const covered = sum.covered + sum.uncovered;
  const squaredWeights = covered ** 2 / size + sum.uncovered ** 2 / BORROWED_SIZE;
  const merged = { ...sum, covered, uncovered: 0, squaredWeights };
  for (const label of WEIGHTED) {
    const found = drawn.reduce(
      (all, one) => all + (one[label] / one.covered) * measureSize(one),
      0,
    );
    merged[label] = (covered * found) / size;
  }
  return merged;
}

/** Posts are read in runs, and a run may share a mood. That shows as neighbours that differ by more than chance. */
function* compareNeighbours(strata: readonly Sample[]): Iterable<Partial<Sample>> {
  const drawn = strata.filter((sample) => sample.scored > 0 && !isComplete(sample));
  for (const [index, later] of drawn.slice(1).entries()) {
    const earlier = drawn[index] as Sample;
    const [earlierSize, laterSize] = [measureSize(earlier), measureSize(later)];
    for (const label of LABELS) {
      const [before, after] = [earlier[label] / earlier.covered, later[label] / later.covered];
      const share = (before * earlierSize + after * laterSize) / (earlierSize + laterSize);
      const variance = share * (1 - share) * (1 / earlierSize + 1 / laterSize);
      if (variance > 1e-9) yield { scatter: (before - after) ** 2 / variance, comparisons: 1 };
    }
  }
}
