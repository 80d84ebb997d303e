// Which part of a range the mood is known for, and how to say so.
import type { Summary } from '../queries/summary.ts';
import { HOUR } from '../util/time.ts';
import { formatNumber, pluralize } from '../util/wording.ts';
import { percent } from './figures.ts';
import { findMood, isExact, type Mood, mergeMoods } from './mood.ts';

export interface Known {
  mood: Mood;
  /** The mood is of a part of the range. */
  partly: boolean;
  /** When that part begins, if it runs from there to the end. */
  since?: string;
}

/** A smaller share of unsampled posts moves no figure by more than two points. */
const NEGLIGIBLE = 0.02;

export function findKnown({
  estimate,
  series,
}: Pick<Summary, 'estimate' | 'series'>): Known | undefined {
  const mood = findMood(estimate);
  if (!mood) return undefined;
  const negligible = NEGLIGIBLE * estimate.total;
  if (estimate.unsampled <= negligible) return { mood, partly: false };

  const first = series.findIndex((point) => point.estimate.sampleSize > 0);
  // A small topic is read whole from its first poll on, which begins within a period.
  const whole = series.slice(series[first]?.estimate.sampled ? first + 1 : first);
  if (whole.every((point) => !point.estimate.sampled)) {
    const exact = mergeMoods(whole.flatMap((point) => findMood(point.estimate) ?? []));
    if (exact) return { mood: exact, partly: true, since: whole[0]?.start };
  }

  const before = series.slice(0, first).reduce((sum, point) => sum + point.estimate.total, 0);
  const isOnlyAtStart = estimate.unsampled - before <= negligible;
  return { mood, partly: true, since: isOnlyAtStart ? series[first]?.start : undefined };
}

/** Whether over an hour of the range was neither read nor counted. */
export const isPartial = ({ gaps, owed }: Summary): boolean =>
  [...gaps, ...owed].reduce((sum, { from, to }) => sum + Date.parse(to) - Date.parse(from), 0) >
  HOUR;

function describeVolume(summary: Summary, isFailing: boolean): string {
  if (summary.estimate.scaledTotal)
    return 'The number of posts is an estimate, as only a sample was judged for relevance.';
  if (summary.estimate.roughTotal) return 'X refused to count the posts, so their number is rough.';
  return isFailing || isPartial(summary)
    ? 'Some posts are missing from the count.'
    : 'Every post is counted.';
}

/** Where a sampled range's figures come from. */
export function describeKnown(
  summary: Summary,
  { mood, partly, since }: Known,
  isFailing: boolean,
  formatTime: (time: number) => string,
): string {
  const volume = describeVolume(summary, isFailing);
  const posts = pluralize(mood.sampleSize, 'post');
  const basis = isExact(mood)
    ? `from ${posts}, with none skipped.`
    : `estimated from a sample of ${posts}. The ranges hold 19 times in 20.`;
  if (!partly) return `${volume} The mood is ${basis}`;
  const part = since
    ? `since ${formatTime(Date.parse(since))}`
    : `for ${formatNumber(mood.posts)} of them (${percent(mood.posts / summary.estimate.total)})`;
  return `${volume} The mood is known only ${part}, ${basis}`;
}

/** The mood to compare with. A part of a period cannot stand for it. */
export function findEarlierMood(known: Known, before?: Summary): Mood | undefined {
  const knownBefore = before && findKnown(before);
  return known.partly || knownBefore?.partly ? undefined : knownBefore?.mood;
}
