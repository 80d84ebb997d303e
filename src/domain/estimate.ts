import { z } from 'zod';
import { isComplete, type Label, type Sample } from './sample.ts';

const share = z.number().nullable().describe('Null if no post was scored');
const bound = z.number().describe('A bound of the 95% interval, for the sampling alone');

/** Figures about all the posts, read or not. */
export const Estimate = z.object({
  sampled: z
    .boolean()
    .describe('False when every post was read and scored, so that these are counts'),
  total: z.int(),
  negativeShare: share,
  negativeLow: bound,
  negativeHigh: bound,
  positiveShare: share,
  positiveLow: bound,
  positiveHigh: bound,
  sampleSize: z.int().describe('The scored posts from which the shares come'),
  unsampled: z
    .int()
    .describe('Posts with no scored post within three hours. The bounds allow them any mood'),
  roughTotal: z
    .boolean()
    .describe('`total` is an estimate: X refused to count, or it is a `scaledTotal`'),
  scaledTotal: z
    .boolean()
    .describe('`total` is scaled down by the share of the sample that was irrelevant'),
});
export type Estimate = z.infer<typeof Estimate>;

const Z_95 = 1.96;

/** Until there are many comparisons, the scatter is taken to be mostly chance. */
const PRIOR_COMPARISONS = 10;

export function toEstimate(sample: Sample): Estimate {
  const negative = estimateShare(sample, 'negative');
  const positive = estimateShare(sample, 'positive');
  const scaledTotal = sample.dropped >= 0.5;
  return {
    sampled: !isComplete(sample),
    total: Math.round(sample.total),
    negativeShare: negative.share,
    negativeLow: negative.low,
    negativeHigh: negative.high,
    positiveShare: positive.share,
    positiveLow: positive.low,
    positiveHigh: positive.high,
    sampleSize: sample.scored,
    unsampled: Math.round(sample.uncovered),
    roughTotal: sample.rough > 0 || scaledTotal,
    scaledTotal,
  };
}

function estimateShare(
  sample: Sample,
  label: Label,
): { share: number | null; low: number; high: number } {
  const { covered, uncovered } = sample;
  if (covered === 0) return { share: null, low: 0, high: 1 };
  const share = Math.min(1, sample[label] / covered);
  if (isComplete(sample)) return { share, low: share, high: share };

  const { low, high } = findWilsonInterval(share, measureEffectiveSize(sample));
  const all = covered + uncovered;
  return {
    share,
    low: Math.min(share, (low * covered) / all),
    high: Math.max(share, (high * covered + uncovered) / all),
  };
}

/** The size of a simple random sample, from an endless population, that would be as good. */
function measureEffectiveSize({ covered, squaredWeights, scatter, comparisons }: Sample): number {
  const clustering = Math.max(1, (scatter + PRIOR_COMPARISONS) / (comparisons + PRIOR_COMPARISONS));
  // A post that stands for itself alone adds no error.
  return covered ** 2 / (Math.max(0, squaredWeights - covered) * clustering);
}

/** The 95% interval of a share that was seen among `size` posts. */
export function findWilsonInterval(share: number, size: number): { low: number; high: number } {
  const pull = Z_95 ** 2 / size;
  const centre = (share + pull / 2) / (1 + pull);
  const margin = Math.sqrt(pull * share * (1 - share) + pull ** 2 / 4) / (1 + pull);
  return { low: Math.max(0, centre - margin), high: Math.min(1, centre + margin) };
}
