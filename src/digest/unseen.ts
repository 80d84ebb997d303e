// What Moodwire could not see, so that a failure never reads as a quiet period.
import type { Alert } from '../domain/alert.ts';
import type { Followed } from '../queries/coverage.ts';
import { labelSource } from '../queries/source-label.ts';
import type { Status } from '../queries/status.ts';
import type { Summary } from '../queries/summary.ts';
import type { TopicView } from '../queries/topics.ts';
import { groupBy } from '../util/iterate.ts';
import { formatMoment } from '../util/local-time.ts';
import { earlierTime, laterTime, MINUTE, type Span } from '../util/time.ts';
import { formatDuration, pluralize } from '../util/wording.ts';

/** Polls are always a few minutes behind. */
const USUAL_LAG = 10 * MINUTE;

export interface Missing extends Span {
  source: string;
  why: 'lost in gaps' | 'still to be read' | 'from before it was followed';
}

const measure = ({ from, to }: Span): number => Date.parse(to) - Date.parse(from);

const measureAll = (spans: readonly Span[]): number =>
  spans.reduce((sum, span) => sum + Math.max(0, measure(span)), 0);

const describeKind = ({ source, why }: Missing): string => `${labelSource(source)}, ${why}`;

/** The parts of a span whose posts are not all counted. */
export function listMissing(
  { gaps, owed }: Summary,
  followed: readonly Followed[],
  span: Span,
): Missing[] {
  const clip = ({ source, from, to }: Span & { source: string }, why: Missing['why']): Missing => ({
    source,
    why,
    from: laterTime(from, span.from),
    to: earlierTime(to, span.to),
  });
  const polled = followed.filter(({ to }) => !to);
  const unread = [
    ...owed.map((one) => clip(one, 'still to be read')),
    ...polled.map(({ source, from = span.to }) =>
      clip({ source, from: span.from, to: from }, 'from before it was followed'),
    ),
  ];
  // Sources are read side by side, so their lags do not add up.
  const beyondLag = [...groupBy(unread, describeKind).values()].filter(
    (alike) => measureAll(alike) > USUAL_LAG,
  );
  const lost = gaps.map((gap) => clip(gap, 'lost in gaps'));
  return [...lost, ...beyondLag.flat()].filter((one) => measure(one) > 0);
}

export function listUnseen(
  topic: string,
  { unscored }: Summary,
  missing: readonly Missing[],
  { problems, skipped }: Status,
): string[] {
  const isOwn = (one: { topic?: string }): boolean => one.topic === topic;
  return [
    ...problems
      .filter(isOwn)
      .map(({ source = '', message }) => `Trouble with ${labelSource(source)}: ${message}`),
    ...skipped
      .filter(isOwn)
      .map(({ source }) => `${labelSource(source)} is not read, as it has no credentials.`),
    ...[...groupBy(missing, describeKind)].map(
      ([kind, spans]) => `Missing: ${formatDuration(measureAll(spans))} of ${kind}.`,
    ),
    ...(unscored > 0 ? [`Not scored: ${pluralize(unscored, 'post')}.`] : []),
  ];
}

/** What belongs to no one topic. An outage's own message is not quoted, as it may name another channel's topics. */
export function listUnseenByAll(
  { problems }: Status,
  alerts: readonly Alert[],
  topics: readonly TopicView[],
  timeZone?: string,
): string[] {
  const sources = topics.flatMap((topic) => topic.sources);
  const outages = alerts
    .filter(
      ({ kind, topic, source }) =>
        kind === 'blind' && !topic && (!source || sources.includes(source)),
    )
    .map(({ source, from }) => {
      const what = source ? `Reading from ${labelSource(source)}` : 'Scoring';
      return `${what} was interrupted on ${formatMoment(Date.parse(from), timeZone)}.`;
    });
  const open = problems.filter(({ topic, code }) => !topic && !code.startsWith('alert-'));
  return [...open.map(({ message }) => message), ...outages];
}
