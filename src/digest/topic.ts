// One topic's part of a digest.
import type { Alert } from '../domain/alert.ts';
import type { Context } from '../domain/context.ts';
import { listFailing } from '../mood/failing.ts';
import { listLateSources } from '../mood/late-sources.ts';
import { describeThemes } from '../mood/theme-sentences.ts';
import { loadFollowed } from '../queries/coverage.ts';
import type { Status } from '../queries/status.ts';
import { loadSummary, type Summary } from '../queries/summary.ts';
import type { TopicView } from '../queries/topics.ts';
import { iso, type Span } from '../util/time.ts';
import { buildBars } from './bars.ts';
import type { DigestContext } from './build.ts';
import type { TopicDigest } from './digest.ts';
import { describePeriod } from './sentences.ts';
import { listMissing, listUnseen } from './unseen.ts';

const MAX_ALERTS = 3;
const MAX_POSTS = 3;

export async function buildTopicDigest(
  context: DigestContext,
  view: TopicView,
  { span, status, alerts }: { span: Span; status: Status; alerts: readonly Alert[] },
): Promise<TopicDigest> {
  const { name: topic } = view;
  const { timeZone } = context;
  const [from, to] = [Date.parse(span.from), Date.parse(span.to)];
  const spanBefore = { from: iso(Math.max(0, from - (to - from))), to: span.from };
  const [summary, before, followed] = await Promise.all([
    loadSummary(context, { topic, ...span }),
    loadSummary(context, { topic, ...spanBefore }),
    loadFollowed(context, view),
  ]);

  const missing = listMissing(summary, followed, span);
  const isFailing = listFailing(status, { topic }, { to }).length > 0;
  const hasLateSource = listLateSources(followed, summary, Date.parse(spanBefore.from)).length > 0;
  const ownAlerts = alerts.filter((alert) => alert.topic === topic);
  return {
    topic,
    madeUp: view.sources.includes('test'),
    summary: describePeriod(summary, before, {
      length: to - from,
      isIncomplete: isFailing || missing.length > 0,
      wasIncomplete: listMissing(before, followed, spanBefore).length > 0,
      hasLateSource,
      timeZone,
    }),
    // Terminals and chat clients may show the marks of direction.
    themes: describeThemes(summary.themes).replace(/[\u2068\u2069]/g, ''),
    estimate: summary.estimate,
    bars: buildBars(summary, span, missing, timeZone),
    alerts: ownAlerts.slice(-MAX_ALERTS).map(({ kind, at, message }) => ({ kind, at, message })),
    alertCount: ownAlerts.length,
    posts: await loadTypicalPosts(context, topic, summary),
    unseen: listUnseen(topic, summary, missing, status),
    link: `${context.settings.alerts.dashboard}/?topic=${topic}&from=${span.from.slice(0, 16)}Z&to=${span.to.slice(0, 16)}Z`,
  };
}

/** The examples of the commonest themes, so the posts lean as the topic does. */
async function loadTypicalPosts(
  { store }: Context,
  topic: string,
  { themes, sources }: Summary,
): Promise<TopicDigest['posts']> {
  const leading = themes.toSorted((a, b) => b.count - a.count);
  const examples = leading.flatMap(({ example }) => example ?? []);
  const distinct = [...new Map(examples.map((post) => [post.text, post])).values()];
  const posts = distinct.slice(0, MAX_POSTS).map(async ({ postId, createdAt }) => {
    // An example does not name its source, which e-mail must know.
    const candidates = sources.map(({ source }) => ({ topic, source, id: postId, createdAt }));
    const [post] = (await store.results.find(candidates)).values();
    return post ? [{ text: post.text, source: post.source, url: post.url }] : [];
  });
  return (await Promise.all(posts)).flat();
}
