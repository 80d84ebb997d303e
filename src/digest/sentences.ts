// What a digest says of a topic's mood and volume.
import { formatPosts, percent, percentRange } from '../mood/figures.ts';
import { describeKnown, findEarlierMood, findKnown } from '../mood/known.ts';
import { isExact, type Mood, type Share } from '../mood/mood.ts';
import { describeVerdict } from '../mood/verdict.ts';
import type { Summary } from '../queries/summary.ts';
import { formatMoment } from '../util/local-time.ts';
import { formatNumber } from '../util/wording.ts';

interface Circumstances {
  length: number;
  /** Some of the period's posts were not read. */
  isIncomplete: boolean;
  /** The same of the period before. */
  wasIncomplete: boolean;
  /** A source began after the period before did, so its posts would pass for a change. */
  hasLateSource: boolean;
  timeZone?: string;
}

export function describePeriod(
  summary: Summary,
  before: Summary,
  circumstances: Circumstances,
): string {
  const { length, isIncomplete, hasLateSource, timeZone } = circumstances;
  if (summary.estimate.total === 0 && isIncomplete)
    return 'No posts were read, but there may have been some.';
  const volume = describeVolume(summary, before, circumstances);
  if (summary.estimate.total === 0) return volume;
  const known = findKnown(summary);
  if (!known) return `The mood is unknown, as no post was scored. ${volume}`;

  const earlier = hasLateSource ? undefined : findEarlierMood(known, before);
  const verdict = describeVerdict(length, known, earlier);
  const sentences = [`${verdict}.`, volume, describeShares(known.mood)];
  if (summary.estimate.sampled)
    sentences.push(
      describeKnown(summary, known, isIncomplete, (time) => formatMoment(time, timeZone)),
    );
  return sentences.join(' ');
}

function describeVolume(
  { estimate }: Summary,
  { estimate: earlier }: Summary,
  { isIncomplete, wasIncomplete, hasLateSource }: Circumstances,
): string {
  const posts =
    estimate.total === 0 ? 'No posts' : formatPosts(estimate.total, estimate.roughTotal);
  if (estimate.roughTotal) return `There were ${posts}.`;
  // Unread hours would pass for a change.
  if (isIncomplete) return `At least ${posts}.`;
  if (wasIncomplete || hasLateSource || earlier.roughTotal) return `${posts}.`;

  // Two standard errors of the difference between two counts.
  const change = estimate.total - earlier.total;
  if (Math.abs(change) <= 2 * Math.sqrt(estimate.total + earlier.total))
    return `${posts}, much as before.`;
  return `${posts}, ${change > 0 ? 'up' : 'down'} from ${formatNumber(earlier.total)}.`;
}

function describeShares(mood: Mood): string {
  const describe = (share: Share, label: string): string =>
    isExact(mood)
      ? `${percent(share.value)} ${label}`
      : `about ${percent(share.value)} ${label} (${percentRange(share)})`;
  return `They are ${describe(mood.negative, 'negative')} and ${describe(mood.positive, 'positive')}.`;
}
