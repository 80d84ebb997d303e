// Whether the slot that ends at `end`, at the time `seen`, deserves an alert. Both finders note what they see in `watch`.
import type { DetectorState } from '../../domain/alert.ts';
import type { Result } from '../../domain/result.ts';
import type { TopicAlerts } from '../../settings/types.ts';
import { keepDistinctPosts } from '../../text/dedupe.ts';
import { HOUR } from '../../util/time.ts';
import { trackIncident } from './incident.ts';
import {
  escalationShare,
  measureNegativeShift,
  measureStrength,
  type NegativeCount,
} from './negative.ts';
import type { Series } from './series.ts';
import { detectSpike } from './spike.ts';

const THRESHOLDS = { high: 0.8, normal: 1, low: 1.6 };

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
  const spike = detectSpike(series.counts, {
    end,
    seen,
    open: watch.spike,
    earliest: series.firstSlotAfterImport,
    strictness: THRESHOLDS[rules.sensitivity],
  });
  if (!spike) return undefined;

  const { volume, incident, transition } = spike;
  watch.spike = incident;
  // The volume that follows a turn within the hour is the same story.
  const justAlerted = seen - (watch.alerted ?? 0) <= HOUR;
  if (!transition || (transition === 'new' && justAlerted)) return undefined;

  const { slots } = volume;
  const posts = await loadPosts(end, slots);
  const usualShare = measureNegativeShift(series.sentiments, end - slots)?.usualShare;
  const { distinctPosts, negative } = countDistinct(posts);
  // So is the turn that this alert already tells of.
  if (usualShare !== undefined && negative / distinctPosts >= escalationShare(usualShare)) {
    watch.negative = trackIncident(
      watch.negative,
      { seen, level: negative / distinctPosts },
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

  const { slots, usualShare } = shift;
  const { incident, transition } = trackIncident(
    watch.negative,
    { seen, level: shift.negative / shift.distinctPosts },
    escalationShare,
  );
  // The first minutes of a turn understate it, so what the next hour shows is not worse, only clearer.
  const clearer = transition === 'worse' && seen - (watch.alerted ?? 0) <= HOUR;
  const posts = transition ? await loadPosts(end, slots) : [];
  const counted = countDistinct(posts);
  // Rollups notice a repeated author or text only within its hour, so the posts themselves have the last word.
  if (transition && measureStrength(counted, shift.thresholdShare) < needed) return undefined;
  watch.negative = incident;
  if (!transition || clearer) return undefined;
  return { kind: 'negative', worse: transition === 'worse', slots, posts, ...counted, usualShare };
}

function countDistinct(newestFirst: Result[]): NegativeCount {
  const scored = newestFirst.filter(({ sentiment }) => sentiment);
  const distinct = keepDistinctPosts(scored.reverse());
  const negative = distinct.filter(({ sentiment }) => sentiment === 'negative');
  return { distinctPosts: distinct.length, negative: negative.length };
}
