import type { JSX } from 'preact';
import { formatPosts } from '../mood/figures.ts';
import { describeKnown, findEarlierMood, findKnown } from '../mood/known.ts';
import type { LateSource } from '../mood/late-sources.ts';
import { describeThemes } from '../mood/theme-sentences.ts';
import { describeVerdict } from '../mood/verdict.ts';
import type { Summary } from '../queries/summary.ts';
import type { TopicView } from '../queries/topics.ts';
import { DAY } from '../util/time.ts';
import { formatList, formatNumber, pluralize } from '../util/wording.ts';
import { Figures } from './figures.tsx';
import { labelSource, moment, periodLabel } from './labels.ts';
import type { Period } from './view.ts';

type Props = {
  summary: Summary;
  before?: Summary;
  period: Period;
  topic: TopicView;
  /** The sources that may have posts in this range which could not be read. */
  failing: string[];
  /** The sources that were first followed after this range began. */
  late: LateSource[];
};

export function Headline({ summary, before, period, topic, failing, late }: Props): JSX.Element {
  const known = findKnown(summary);
  const unread = formatList(failing.map(labelSource));
  if (!known) return <h2 class="verdict">{describeUnknownMood(summary, topic, unread)}</h2>;

  const earlier = findEarlierMood(known, before);
  return (
    <>
      <h2 class="verdict">{describeVerdict(period.to - period.from, known, earlier)}</h2>
      <p class="muted">
        {periodLabel(period)}. {describeThemes(summary.themes)}
        {topic.from &&
          Date.parse(topic.from) > period.from + DAY &&
          ` Nothing is stored from before ${moment(Date.parse(topic.from))}.`}
        {describeLate(late, topic)}
        {summary.expired > 0 &&
          ` Of ${pluralize(summary.expired, 'post')} past RETENTION_DAYS, only the counts are left.`}
        {summary.irrelevant > 0 && ` ${describeIrrelevant(summary.irrelevant)}`}
        {unread && <strong> Posts from {unread} may be missing.</strong>}
      </p>
      {summary.estimate.sampled && (
        <p class="muted sample">{describeKnown(summary, known, failing.length > 0, moment)}</p>
      )}
      <Figures mood={known.mood} {...{ summary, before, earlier }} />
    </>
  );
}

/** A source that began on the topic's first day needs no sentence of its own. */
const describeLate = (late: LateSource[], { from = '' }: TopicView): string =>
  late
    .filter(({ since }) => since > Date.parse(from) + DAY)
    .map(
      ({ source, since }) => ` Posts from ${labelSource(source)} begin only at ${moment(since)}.`,
    )
    .join('');

const describeIrrelevant = (count: number): string =>
  `The figures leave out ${pluralize(count, 'post')} judged irrelevant.`;

function describeUnknownMood(
  { total, irrelevant, estimate }: Summary,
  topic: TopicView,
  unread: string,
): string {
  if (estimate.total === 0 && unread) return `Posts from ${unread} could not be read`;
  if (estimate.total === 0 && irrelevant > 0)
    return `No relevant posts among ${formatNumber(irrelevant)} judged`;
  if (estimate.total === 0)
    return topic.total === 0 ? 'No posts have been found yet' : 'No posts in this range';
  const posts = formatPosts(estimate.total, estimate.roughTotal);
  return `${posts}, none of them ${total > 0 ? 'scored' : 'sampled'}`;
}
