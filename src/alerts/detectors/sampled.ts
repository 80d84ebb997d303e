// What the detectors need where only some of the posts were read or scored.
import type { DetectorState, Suspicion } from '../../domain/alert.ts';
import { type Estimate, toEstimate } from '../../domain/estimate.ts';
import { SLOT } from '../../domain/rollup.ts';
import { poolSamples, toSample } from '../../domain/sample.ts';
import { HOUR } from '../../util/time.ts';
import { BASELINE, measureNegativeShift, measureSharpEvidence, sumSlots } from './negative.ts';
import type { Series } from './series.ts';

/** With fewer posts, an alert could say little of the mood. */
export const TELLING_SAMPLE = 20;

/** A first hint of a sharp turn asks for ten more posts, and a stronger one for twenty. */
const LOOKS = [
  { evidence: 1.5, posts: 20 },
  { evidence: 0.3, posts: 10 },
];

/** One or two negative posts come too often to be worth a look. */
const MIN_HINT = 7;

const isSampled = ({ sampled }: Series, from: number, to: number): boolean =>
  sampled.subarray(Math.max(0, from), to).includes(1);

/** The mood of all the posts in some slots, each slot weighted by its count. Nothing if they were all scored. */
export function estimateSlots(series: Series, from: number, to: number): Estimate | undefined {
  if (!isSampled(series, from, to)) return undefined;
  const first = Math.max(0, from);
  const periods = series.sentiments.slice(first, to).map(({ distinctPosts, negative }, index) => {
    const at = first + index;
    const counted = series.sampled[at] ? series.counts[at] || 0 : 0;
    const total = Math.max(counted, distinctPosts);
    return { start: at * SLOT, sample: toSample({ total, scored: distinctPosts, negative }) };
  });
  return toEstimate(poolSamples(periods));
}

/** The negative share of all the posts in the week before a slot, if some were sampled. */
export const estimateUsualShare = (series: Series, before: number): number | undefined =>
  estimateSlots(series, before - BASELINE, before)?.negativeShare ?? undefined;

/** A mood wanders by about this much. A small sample cannot measure that for itself, as a whole reading does. */
const WANDER = 0.12;

/** Whether an estimate lies above the usual share by more than sampling and a wandering mood explain. */
export function showsTurn(
  { sampleSize, negativeLow, negativeHigh }: Estimate,
  usualShare: number,
): boolean {
  const margin = Math.min(WANDER, negativeHigh - negativeLow);
  return sampleSize >= TELLING_SAMPLE && negativeLow > usualShare + margin;
}

/** Whether the last hour's sample leans negative, with no alert to show for it. */
export function suspectTurn(series: Series, watch: DetectorState): Suspicion | undefined {
  const { through, sentiments, start } = series;
  const end = sentiments.length;
  const hourAgo = end - HOUR / SLOT;
  const isKnown = (watch.negative?.seen ?? 0) > start + hourAgo * SLOT;
  if (!through || isKnown || !series.isBeingSampled) return undefined;

  const threshold = measureNegativeShift(sentiments, end, hourAgo)?.thresholdShare;
  if (threshold === undefined) return undefined;
  const lastHour = sentiments.slice(hourAgo);
  const evidence = Math.max(
    ...lastHour
      .map((_, first) => sumSlots(lastHour.slice(first)))
      .filter(({ distinctPosts }) => distinctPosts >= MIN_HINT)
      .map((latest) => measureSharpEvidence(latest, threshold)),
  );
  const look = LOOKS.find((one) => evidence >= one.evidence);
  return look && { through, posts: look.posts };
}
