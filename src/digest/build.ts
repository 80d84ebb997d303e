import type { Channel } from '../channels/define.ts';
import type { Alert } from '../domain/alert.ts';
import type { Context } from '../domain/context.ts';
import { formatShare } from '../mood/figures.ts';
import { loadComparison, MAX_TOPICS } from '../queries/compare.ts';
import { loadStatus, type Status } from '../queries/status.ts';
import { getTopic, loadTopics, type TopicView } from '../queries/topics.ts';
import type { Settings } from '../settings/types.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { collect } from '../util/iterate.ts';
import { formatMoment } from '../util/local-time.ts';
import { DAY, iso, type Span } from '../util/time.ts';
import { formatDollars } from '../util/wording.ts';
import type { Digest, TopicDigest } from './digest.ts';
import { buildTopicDigest } from './topic.ts';
import { listUnseenByAll } from './unseen.ts';

export type DigestContext = Context & { settings: Settings; channels: readonly Channel[] };

/** The topic that is asked for, or else those that are polled or have posts in the span's days. */
export async function chooseTopics(
  context: Context,
  span: Span,
  asked?: string,
): Promise<TopicView[]> {
  const all = await loadTopics(context);
  if (asked !== undefined) return [getTopic(all, asked)];
  return all.filter(
    ({ polled, from = '', to = '' }) => polled || (from < span.to && to > span.from),
  );
}

/** `span` is of whole hours. */
export async function buildDigest(
  context: DigestContext,
  span: Span,
  views: readonly TopicView[],
): Promise<Digest> {
  const [status, alerts] = await Promise.all([loadStatus(context), loadAlerts(context, span)]);
  const topics: TopicDigest[] = [];
  for (const view of views)
    topics.push(await buildTopicDigest(context, view, { span, status, alerts }));

  const from = formatMoment(Date.parse(span.from), context.timeZone);
  const to = formatMoment(Math.min(Date.parse(span.to), context.clock()), context.timeZone);
  const madeUp = topics.length > 0 && topics.every((topic) => topic.madeUp);
  return {
    id: fingerprint('digest', span.from, span.to, ...views.map(({ name }) => name)),
    ...span,
    title: `Moodwire digest${madeUp ? ' of made-up posts' : ''}, ${from} to ${to}`,
    topics,
    shareOfVoice: await describeShareOfVoice(context, span, topics),
    spending: describeSpending(status),
    unseen: listUnseenByAll(status, alerts, views, context.timeZone),
    link: `${context.settings.alerts.dashboard}/`,
  };
}

/** Those raised in the span, oldest first. An alert is raised within a day of what it is about. */
async function loadAlerts({ store }: Context, { from, to }: Span): Promise<Alert[]> {
  const alerts = await collect(store.alerts.list({ from: iso(Date.parse(from) - DAY), to }));
  return alerts.filter(({ at }) => at >= from && at < to).sort((a, b) => a.at.localeCompare(b.at));
}

async function describeShareOfVoice(
  context: Context,
  span: Span,
  topics: readonly TopicDigest[],
): Promise<string[]> {
  // Made-up posts are no rival to real ones.
  const real = topics.filter(({ madeUp }) => !madeUp);
  const rivals = real.length > 0 ? real : topics;
  if (rivals.length < 2 || rivals.every(({ estimate }) => estimate.total === 0)) return [];

  const busiest = rivals
    .toSorted((a, b) => b.estimate.total - a.estimate.total)
    .slice(0, MAX_TOPICS);
  const comparison = await loadComparison(context, {
    ...span,
    topics: busiest.map(({ topic }) => topic),
  });
  const shares = comparison.topics.map(
    ({ topic, shareOfVoice }) => `${topic} ${formatShare(shareOfVoice)}`,
  );
  const among = rivals.length > MAX_TOPICS ? `Among the ${MAX_TOPICS} busiest topics: ` : '';
  return [`${among}${shares.join(', ')}.`, ...comparison.caveats];
}

function describeSpending({ spending: { today, month } }: Status): string[] {
  if (month.dollars === 0) return [];
  return [
    `${formatDollars(today.dollars)} so far today (UTC) and ${formatDollars(month.dollars)} this month, for all topics, at list prices.`,
  ];
}
