import type { JSX } from 'preact';
import { listFailing } from '../mood/failing.ts';
import { type LateSource, listLateSources } from '../mood/late-sources.ts';
import type { AlertView } from '../queries/alerts.ts';
import type { Status } from '../queries/status.ts';
import type { Summary } from '../queries/summary.ts';
import type { TopicView } from '../queries/topics.ts';
import { iso } from '../util/time.ts';
import { Alerts } from './alerts.tsx';
import { type Query, useApi } from './api.ts';
import { Chart } from './chart.tsx';
import { Headline } from './headline.tsx';
import { Failed, Loading } from './notices.tsx';
import { Posts } from './posts.tsx';
import { Sources } from './sources.tsx';
import { Themes } from './themes.tsx';
import { type Change, choosePeriod, type Period, parsePeriod, toSpan, type View } from './view.ts';

type Props = {
  topic: TopicView;
  status?: Status;
  view: View;
  change: Change;
  now: number;
  refresh(): void;
};

export function Overview({ topic, status, view, change, now, refresh }: Props): JSX.Element {
  const period = choosePeriod(view, topic, now);
  const picked = parsePeriod(view.at, view.until);
  const scope = { topic: topic.name, source: view.source };
  const {
    data: summary,
    error,
    stale,
  } = useApi<Summary>('summary', { ...scope, ...toSpan(period) }, now);
  const followed = (status?.topics ?? [])
    .filter((one) => one.topic === topic.name)
    .map(({ source, followedSince }) => ({ source, from: followedSince }));
  const listLate = (time: number): LateSource[] => listLateSources(followed, summary, time);
  const askBefore = ({ from, to }: Period): Query | undefined => {
    const earlier = { from: 2 * from - to, to: from };
    const reachesBack = topic.from !== undefined && earlier.from >= Date.parse(topic.from);
    // The posts of a source that joined since would pass for a rise.
    const comparable = reachesBack && listLate(earlier.from).length === 0;
    return comparable ? { ...scope, ...toSpan(earlier) } : undefined;
  };
  const before = useApi<Summary>('summary', askBefore(period), now);
  const beforePicked = useApi<Summary>('summary', picked && askBefore(picked), now);
  const within = useApi<Summary>('summary', picked && { ...scope, ...toSpan(picked) }, now);
  const unfiltered = useApi<Summary>(
    'summary',
    view.source ? { topic: topic.name, ...toSpan(period) } : undefined,
    now,
  );
  const raised = useApi<{ alerts: AlertView[] }>(
    'alerts',
    { topic: topic.name, ...toSpan(period) },
    now,
  );
  const alerts = (raised.data?.alerts ?? []).filter(
    ({ figures, source }) => figures && (!view.source || view.source === source),
  );
  const pick = (one?: Period): void =>
    change({ at: one && iso(one.from), until: one && iso(one.to) });
  if (!summary) return error ? <Failed error={error} retry={refresh} /> : <Loading />;
  const listed = within.data ?? summary;
  const beforeListed = within.data ? beforePicked : before;
  // A theme is counted over whole hours, which a period in some time zones is not.
  const postsSpan = view.theme ? { from: listed.from, to: listed.to } : toSpan(picked ?? period);

  return (
    <div aria-busy={stale}>
      {topic.sources.includes('test') && (
        <p class="notice">
          <strong>These posts are made up.</strong> For real ones, set MOODWIRE_KEYWORDS, which is
          free, or TWITTER_BEARER_TOKEN.
        </p>
      )}
      <section class="card">
        <Headline
          summary={summary}
          before={before.stale ? undefined : before.data}
          period={period}
          topic={topic}
          late={listLate(period.from)}
          failing={listFailing(status, scope, period)}
        />
        <Chart {...{ summary, period, picked, now, alerts, pick }} />
        <Alerts {...{ alerts, pick }} />
      </section>
      {topic.sources.length > 1 && (
        <Sources
          summary={view.source ? unfiltered.data : summary}
          {...{ topic, status, view, change }}
        />
      )}
      {summary.total > summary.expired && (
        <Themes
          summary={listed}
          before={beforeListed.stale ? undefined : beforeListed.data}
          {...{ picked, view, change }}
        />
      )}
      <Posts
        filter={{ ...scope, ...postsSpan }}
        isSample={listed.estimate.total > listed.total}
        hasIrrelevant={listed.irrelevant > 0}
        {...{ picked, view, change, now, refresh }}
      />
    </div>
  );
}
