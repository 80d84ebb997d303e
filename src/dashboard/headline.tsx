import type { JSX } from 'preact';
import type { Figures, Summary } from '../queries/summary.ts';
import type { TopicView } from '../queries/topics.ts';
import { DAY, HOUR } from '../util/time.ts';
import { formatDuration, formatList, formatNumber, pluralize } from '../util/wording.ts';
import { labelSource, moment, periodLabel, signed } from './labels.ts';
import type { Period } from './view.ts';

const countScored = ({ total, unscored }: Figures): number => total - unscored;
const computeNetSentiment = (figures: Figures): number =>
  (100 * (figures.positive - figures.negative)) / countScored(figures);
const computeNegativePercent = (figures: Figures): number =>
  (100 * figures.negative) / countScored(figures);

const isPartial = ({ gaps, owed }: Summary): boolean =>
  [...gaps, ...owed].reduce((sum, { from, to }) => sum + Date.parse(to) - Date.parse(from), 0) >
  HOUR;

type Props = { summary: Summary; before?: Summary; period: Period; topic: TopicView };

export function Headline({ summary, before, period, topic }: Props): JSX.Element {
  const earlier = before && countScored(before) > 0 ? before : undefined;
  const than = `the ${formatDuration(period.to - period.from)} before`;
  if (countScored(summary) === 0) {
    const empty = topic.total === 0 ? 'No posts have been found yet' : 'No posts in this range';
    return (
      <h2 class="verdict">
        {summary.total > 0 ? `${formatNumber(summary.total)} posts, none of them scored` : empty}
      </h2>
    );
  }

  const complaints = summary.aspects
    .filter(({ sentiment }) => sentiment === 'negative')
    .slice(0, 3);
  const shift = (of: (figures: Figures) => number): string | undefined =>
    earlier && `${signed(of(summary) - of(earlier))} points`;
  // Unread hours would pass for a fall.
  const growth =
    earlier && !isPartial(summary) && !isPartial(earlier)
      ? `${signed(100 * (summary.total / earlier.total - 1))}%`
      : undefined;
  const sources = summary.sources.map((one) => {
    const net = countScored(one) ? signed(computeNetSentiment(one)) : 'unknown';
    return `${labelSource(one.source)} ${formatNumber(one.total)} (net ${net})`;
  });
  return (
    <>
      <h2 class="verdict">
        {describeMood(summary)}
        {earlier && `, and is ${describeTrend(summary, earlier)} ${than}`}
      </h2>
      <p class="muted">
        {periodLabel(period)}.{complaints.length > 0 && ' Complaints mention '}
        <bdi>{formatList(complaints.map(({ target }) => `“${target}”`))}</bdi>
        {complaints.length > 0 && '.'}
        {topic.from &&
          Date.parse(topic.from) > period.from + DAY &&
          ` Nothing is stored from before ${moment(Date.parse(topic.from))}.`}
        {summary.expired > 0 &&
          ` Of ${pluralize(summary.expired, 'post')} past RETENTION_DAYS, only the counts are left.`}
        {sources.length > 1 && ` By source: ${formatList(sources)}.`}
      </p>
      <dl class="figures">
        <Figure
          name="Posts"
          value={formatNumber(summary.total)}
          note={growth ?? (isPartial(summary) ? 'Some are unread' : undefined)}
        />
        <Figure
          name="Net sentiment"
          value={signed(computeNetSentiment(summary))}
          note={shift(computeNetSentiment)}
          hint="Percent positive, less percent negative"
        />
        <Figure
          name="Negative"
          value={`${Math.round(computeNegativePercent(summary))}%`}
          note={shift(computeNegativePercent)}
        />
      </dl>
    </>
  );
}

function describeMood(figures: Figures): string {
  const net = computeNetSentiment(figures);
  if (Math.abs(net) < 10) return 'The mood is evenly split';
  return `The mood ${Math.abs(net) < 30 ? 'leans' : 'is clearly'} ${net > 0 ? 'positive' : 'negative'}`;
}

/** A change is named only if it is more than two standard errors, and five points. */
function describeTrend(now: Figures, before: Figures): string {
  const variance = (one: Figures): number =>
    (1e4 * (one.positive + one.negative)) / countScored(one) ** 2;
  const change = computeNetSentiment(now) - computeNetSentiment(before);
  if (Math.abs(change) < Math.max(5, 2 * Math.sqrt(variance(now) + variance(before))))
    return 'much the same as';
  return change > 0 ? 'better than' : 'worse than';
}

function Figure({
  name,
  value,
  note,
  hint,
}: {
  name: string;
  value: string;
  note?: string;
  hint?: string;
}): JSX.Element {
  return (
    <div>
      <dt title={hint}>{name}</dt>
      <dd>
        {value} {note && <small>{note}</small>}
      </dd>
    </div>
  );
}
