// Whether the slot that ends at `end`, at the time `seen`, deserves an alert. Both finders note what they see in `watch`.
import type { DetectorState } from '../../domain/alert.ts';
import type { Estimate } from '../../domain/estimate.ts';
import { identifyModel, type Result } from '../../domain/result.ts';
import { SLOT } from '../../domain/rollup.ts';
import type { TopicAlerts } from '../../settings/types.ts';
import { keepDistinctPosts } from '../../text/dedupe.ts';
import { HOUR, MINUTE } from '../../util/time.ts';
import { trackIncident } from './incident.ts';
import {
  escalationShare,
  measureNegativeShift,
  measureStrength,
  type NegativeCount,
} from './negative.ts';
import { estimateSlots, estimateUsualShare, showsTurn, TELLING_SAMPLE } from './sampled.ts';
import type { Series } from './series.ts';
import { detectSpike } from './spike.ts';

const THRESHOLDS = { high: 0.8, normal: 1, low: 1.6 };

/** In slots. */
const MAX_WAIT = (15 * MINUTE) / SLOT;

export interface DetectedVolume {
  posts: number;
  usual: number;
  estimated: boolean;
}

/** A spike or a negative shift that deserves an alert. */
export interface Detection extends NegativeCount {
  kind: 'spike' | 'negative';
  /** It is of an incident that has had an alert already. */
  worse: boolean;
  slots: number;
  posts: Result[];
  usualShare?: number;
  volume?: DetectedVolume;
  /** About all the posts, where only a sample of them was scored. */
  estimate?: Estimate;
}

interface Watcher {
  series: Series;
  rules: TopicAlerts;
  watch: DetectorState;
  loadPosts(end: number, slots: number): Promise<Result[]>;
}

export async function findSpike(
  { series, rules, watch, loadPosts }: Watcher,
  end: number,
  seen: number,
): Promise<Detection | undefined> {
  const detectAt = (slot: number): ReturnType<typeof detectSpike> =>
    detectSpike(series.counts, {
      end: slot,
      seen,
      atLeast: series.atLeast,
      open: watch.spike,
      earliest: series.firstSlotAfterImport,
      strictness: THRESHOLDS[rules.sensitivity],
    });
  const spike = detectAt(end);
  if (!spike) return undefined;

  const { volume, incident, transition } = spike;
  const estimate = estimateSlots(series, end - volume.slots, end);
  // A sampled spike waits a little for posts that can tell its mood, as long as it goes on.
  if (transition && estimate && estimate.sampleSize < TELLING_SAMPLE && !detectAt(end - MAX_WAIT)) {
    const { through = '' } = series;
    const isNewest = seen >= Date.parse(through) && series.isBeingSampled;
    if (isNewest) watch.suspicion = { through, posts: TELLING_SAMPLE };
    if (isNewest || detectAt(end + 1)) return undefined;
  }
  watch.spike = incident;
  // The volume that follows a turn within the hour is the same story.
  const justAlerted = seen - (watch.alerted ?? 0) <= HOUR;
  if (!transition || (transition === 'new' && justAlerted)) return undefined;

  const { slots } = volume;
  const posts = await loadPosts(end, slots);
  const usual = measureNegativeShift(series.sentiments, end - slots);
  const usualShare = usual && (estimateUsualShare(series, end - slots) ?? usual.usualShare);
  const { distinctPosts, negative } = countDistinct(posts, series);
  const share = estimate?.negativeShare ?? negative / distinctPosts;
  const isBeyondDoubt = !estimate || estimate.negativeLow > (usualShare ?? 1);
  // So is the turn that this alert already tells of.
  if (usualShare !== undefined && share >= escalationShare(usualShare) && isBeyondDoubt) {
    watch.negative = trackIncident(
      watch.negative,
      { seen, level: share },
      escalationShare,
    ).incident;
  }
  const estimated = series.estimated.subarray(end - slots, end).includes(1);
  return {
    kind: 'spike',
    worse: transition === 'worse',
    slots,
    posts,
    distinctPosts,
    negative,
    usualShare,
    volume: { ...volume, estimated },
    estimate,
  };
}

export async function findNegativeShift(
  { series, rules, watch, loadPosts }: Watcher,
  end: number,
  seen: number,
): Promise<Detection | undefined> {
  const needed = THRESHOLDS[rules.sensitivity];
  const shift = measureNegativeShift(series.sentiments, end, series.firstSlotAfterImport);
  if (!shift || shift.strength < needed) return undefined;

  const { slots } = shift;
  const { incident, transition } = trackIncident(
    watch.negative,
    { seen, level: shift.negative / shift.distinctPosts },
    escalationShare,
  );
  // The first minutes of a turn understate it, so what the next hour shows is not worse, only clearer.
  const clearer = transition === 'worse' && seen - (watch.alerted ?? 0) <= HOUR;
  const posts = transition ? await loadPosts(end, slots) : [];
  const counted = countDistinct(posts, series);
  // Rollups notice a repeated author or text only within its hour, so the posts themselves have the last word.
  if (transition && measureStrength(counted, shift.thresholdShare) < needed) return undefined;
  const estimate = transition && estimateSlots(series, end - slots, end);
  const usualShare = (transition && estimateUsualShare(series, end - slots)) ?? shift.usualShare;
  // The sample has turned. Weighted by the counts, the posts as a whole must have too.
  if (estimate && !showsTurn(estimate, usualShare)) return undefined;
  watch.negative = incident;
  if (!transition || clearer) return undefined;
  const worse = transition === 'worse';
  return { kind: 'negative', worse, slots, posts, ...counted, usualShare, estimate };
}

function countDistinct(newestFirst: Result[], { model }: Series): NegativeCount {
  const scored = newestFirst.filter((post) => post.sentiment && identifyModel(post) === model);
  const distinct = keepDistinctPosts(scored.reverse());
  const negative = distinct.filter(({ sentiment }) => sentiment === 'negative');
  return { distinctPosts: distinct.length, negative: negative.length };
}
