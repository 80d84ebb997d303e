// The headline's words, which claim no more than the posts can show.
import { formatDuration } from '../util/wording.ts';
import type { Known } from './known.ts';
import { differ, isExact, type Mood, measureNet } from './mood.ts';

/** Of net sentiment. */
const LEANING = 0.1;
const CLEAR = 0.3;
const SMALLEST_CHANGE = 0.05;
/** With more doubt than this, even "evenly split" would claim too much. */
const MOST_DOUBT = 0.3;

/** Undefined if there are too few posts to tell. */
export function describeMood(mood: Mood): string | undefined {
  const { value, margin, chance } = measureNet(mood);
  // The last term is the correction for continuity, which tells only on a handful of posts.
  const doubt = Math.hypot(margin, chance) + 1 / mood.sampleSize;
  // In whole points, so that the words agree with the figure beside them.
  const strength = Math.abs(Math.round(100 * value)) / 100;
  const side = value > 0 ? 'positive' : 'negative';
  if (strength >= CLEAR && strength - doubt >= LEANING) return `is clearly ${side}`;
  if (strength >= LEANING && strength > doubt) return `leans ${side}`;
  if (doubt > MOST_DOUBT) return undefined;
  return strength + margin < LEANING ? 'is evenly split' : 'has no clear lean';
}

export function describeTrend(mood: Mood, earlier: Mood): string {
  const [now, before] = [measureNet(mood), measureNet(earlier)];
  const change = now.value - before.value;
  if (Math.abs(change) < SMALLEST_CHANGE) return 'much the same as';
  if (differ(now, before)) return change > 0 ? 'better than' : 'worse than';
  return now.margin + before.margin > 0 ? 'not clearly different from' : 'much the same as';
}

/** The mood of a period of that length, and how it changed. */
export function describeVerdict(length: number, { mood, partly }: Known, earlier?: Mood): string {
  const state = describeMood(mood);
  if (!state) return `Too few posts${isExact(mood) ? '' : ' were sampled'} to tell the mood`;
  if (partly) return `Where it is known, the mood ${state}`;
  if (!earlier) return `The mood ${state}`;
  return `The mood ${state}, and is ${describeTrend(mood, earlier)} the ${formatDuration(length)} before`;
}
