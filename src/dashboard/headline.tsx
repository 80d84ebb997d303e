import type { JSX } from 'preact';
import type { Summary } from '../queries/summary.ts';
import type { TopicView } from '../queries/topics.ts';
import { DAY } from '../util/time.ts';
import { formatDuration, formatList, pluralize } from '../util/wording.ts';
import { Figures } from './figures.tsx';
import { describeKnown, findKnown, type Known } from './known.ts';
import { formatPosts, labelSource, moment, periodLabel } from './labels.ts';
import { isExact, type Mood } from './mood.ts';
import { describeThemes } from './theme-sentences.ts';
import { describeMood, describeTrend } from './verdict.ts';
import type { Period } from './view.ts';

type Props = {
  summary: Summary;
  before?: Summary;
  period: Period;
  topic: TopicView;
  /** The sources that may have posts in this range which could not be read. */
  failing: string[];
};

export function Headline({ summary, before, period, topic, failing }: Props): JSX.Element {
  const known = findKnown(summary);
  const unread = formatList(failing.map(labelSource));
  if (!known) return <h2 class="verdict">{describeUnknownMood(summary, topic, unread)}</h2>;

  // A part of a period cannot stand for it in a comparison.
  const knownBefore = before && findKnown(before);
  const earlier = known.partly || knownBefore?.partly ? undefined : knownBefore?.mood;
  return (
    <>
      <h2 class="verdict">{describeVerdict(period, known, earlier)}</h2>
      <p class="muted">
        {periodLabel(period)}. {describeThemes(summary.themes)}
        {topic.from &&
          Date.parse(topic.from) > period.from + DAY &&
          ` Nothing is stored from before ${moment(Date.parse(topic.from))}.`}
        {summary.expired > 0 &&
          ` Of ${pluralize(summary.expired, 'post')} past RETENTION_DAYS, only the counts are left.`}
        {unread && <strong> Posts from {unread} may be missing.</strong>}
      </p>
      {summary.estimate.sampled && (
        <p class="muted sample">{describeKnown(summary, known, failing.length > 0)}</p>
      )}
      <Figures mood={known.mood} {...{ summary, before, earlier }} />
    </>
  );
}

function describeVerdict(period: Period, { mood, partly }: Known, earlier?: Mood): string {
  const state = describeMood(mood);
  if (!state) return `Too few posts${isExact(mood) ? '' : ' were sampled'} to tell the mood`;
  if (partly) return `Where it is known, the mood ${state}`;
  if (!earlier) return `The mood ${state}`;
  const length = formatDuration(period.to - period.from);
  return `The mood ${state}, and is ${describeTrend(mood, earlier)} the ${length} before`;
}

function describeUnknownMood(
  { total, estimate }: Summary,
  topic: TopicView,
  unread: string,
): string {
  if (estimate.total === 0 && unread) return `Posts from ${unread} could not be read`;
  if (estimate.total === 0)
    return topic.total === 0 ? 'No posts have been found yet' : 'No posts in this range';
  const posts = formatPosts(estimate.total, estimate.roughTotal);
  return `${posts}, none of them ${total > 0 ? 'scored' : 'sampled'}`;
}
