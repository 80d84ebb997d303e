// What one bar is made of.

import { findMood, type Mood, mergeMoods } from '../mood/mood.ts';
import type { Figures } from '../queries/summary.ts';

/** From the baseline up, where the negative posts are easiest to compare. */
export const LAYERS = [
  'negative',
  'mixed',
  'neutral',
  'positive',
  'unscored',
  'unsampled',
] as const;
export type Layer = (typeof LAYERS)[number];

/** All the posts, read or not. */
export interface Stack extends Record<Layer | 'total', number> {
  rough: boolean;
  /** Present when the layers of sentiment are estimates. */
  mood?: Mood;
}

/** Fewer posts would paint a whole bar in a colour that means nothing. */
const SMALLEST_SAMPLE = 5;

const isThin = ({ sampleSize, posts }: Mood): boolean =>
  sampleSize < SMALLEST_SAMPLE && sampleSize < posts / 2;

export function stackLayers(points: readonly Figures[]): Stack {
  const sum = (of: (point: Figures) => number): number =>
    points.reduce((all, point) => all + of(point), 0);
  const counts = {
    total: sum(({ estimate }) => estimate.total),
    rough: points.some(({ estimate }) => estimate.roughTotal),
    negative: sum(({ negative }) => negative),
    mixed: sum(({ mixed }) => mixed),
    neutral: sum(({ neutral }) => neutral),
    positive: sum(({ positive }) => positive),
    unscored: sum(({ unscored }) => unscored),
    unsampled: 0,
  };
  if (!points.some(({ estimate }) => estimate.sampled)) return counts;

  const merged = mergeMoods(points.flatMap(({ estimate }) => findMood(estimate) ?? []));
  const mood = merged && !isThin(merged) ? merged : undefined;
  const known = mood?.posts ?? 0;
  const negative = known * (mood?.negative.value ?? 0);
  const positive = known * (mood?.positive.value ?? 0);
  // The API estimates no share of mixed posts, so the rest is split as the stored posts are.
  const rest = Math.max(0, known - negative - positive);
  const mixed = (rest * counts.mixed) / Math.max(1, counts.mixed + counts.neutral);
  const unknown = Math.max(0, counts.total - known);
  const unscored = Math.min(unknown, counts.unscored);
  const neutral = rest - mixed;
  const unsampled = unknown - unscored;
  return { ...counts, negative, mixed, neutral, positive, unscored, unsampled, mood };
}
