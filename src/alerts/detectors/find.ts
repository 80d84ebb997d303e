// Whether the slot that ends at `end`, at the time `seen`, is news. Both finders note what they see in `watch`.
import type { DetectorState } from '../../domain/alert.ts';
import type { Result } from '../../domain/result.ts';
import type { TopicAlerts } from '../../settings/types.ts';
import { keepDistinctPosts } from '../../text/dedupe.ts';
import { HOUR } from '../../util/time.ts';
import type { Finding } from '../explain.ts';
import { trackIncident } from './incident.ts';
import { escalationShare, measureNegativeShift, measureStrength } from './negative.ts';
import type { Series } from './series.ts';
import { detectSpike } from './spike.ts';

const THRESHOLDS = { high: 0.8, normal: 1, low: 1.6 };

interface Watcher {
  series: Series;
  rules: TopicAlerts;
  watch: DetectorState;
  postsIn(end: number, slots: number): Promise<Result[]>;
}

export async function findSpike(
  { series, rules, watch, postsIn }: Watcher,
  end: number,
  seen: number,
): Promise<Finding | undefined> {
  const spike = detectSpike(series.counts, {
    end,
    seen,
    open: watch.spike,
    earliest: series.clean,
    strictness: THRESHOLDS[rules.sensitivity],
  });
  if (!spike) return undefined;

  const { volume, incident, news } = spike;
  watch.spike = incident;
  // The volume that follows a turn within the hour is the same story.
  if (!news || (news === 'new' && seen - (watch.alerted ?? 0) <= HOUR)) return undefined;

  const { slots } = volume;
  const posts = await postsIn(end, slots);
  const usualShare = measureNegativeShift(series.voices, end - slots)?.usualShare;
  const { voices, negative } = countDistinct(posts);
  // So is the turn that this alert already tells of.
  if (usualShare !== undefined && negative / voices >= escalationShare(usualShare)) {
    watch.negative = trackIncident(
      watch.negative,
      { seen, level: negative / voices },
      escalationShare,
    ).incident;
  }
  const estimated = series.estimated.subarray(end - slots, end).includes(1);
  return {
    kind: 'spike',
    worse: news === 'worse',
    slots,
    posts,
    voices,
    negative,
    usualShare,
    volume: { ...volume, estimated },
  };
}

export async function findNegativeShift(
  { series, rules, watch, postsIn }: Watcher,
  end: number,
  seen: number,
): Promise<Finding | undefined> {
  const needed = THRESHOLDS[rules.sensitivity];
  const souring = measureNegativeShift(series.voices, end, series.clean);
  if (!souring || souring.strength < needed) return undefined;

  const { slots, usualShare } = souring;
  const { incident, news } = trackIncident(
    watch.negative,
    { seen, level: souring.negative / souring.voices },
    escalationShare,
  );
  // The first minutes of a turn understate it, so what the next hour shows is not worse, only clearer.
  const clearer = news === 'worse' && seen - (watch.alerted ?? 0) <= HOUR;
  const posts = news ? await postsIn(end, slots) : [];
  const heard = countDistinct(posts);
  // Rollups know a voice again only within its hour, so the posts themselves have the last word.
  if (news && measureStrength(heard, souring.bar) < needed) return undefined;
  watch.negative = incident;
  if (!news || clearer) return undefined;
  return { kind: 'negative', worse: news === 'worse', slots, posts, ...heard, usualShare };
}

function countDistinct(posts: Result[]): { voices: number; negative: number } {
  const voices = keepDistinctPosts(posts.filter(({ sentiment }) => sentiment).reverse());
  return {
    voices: voices.length,
    negative: voices.filter(({ sentiment }) => sentiment === 'negative').length,
  };
}
