import { type JSX, render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Status } from '../queries/status.ts';
import type { TopicView } from '../queries/topics.ts';
import { MINUTE } from '../util/time.ts';
import { KeyNeeded, useApi } from './api.ts';
import { chooseCompared, isComparing, mergeTopics } from './compare/choice.ts';
import { Compare } from './compare/compare.tsx';
import { Controls } from './controls.tsx';
import { KeyForm } from './key-form.tsx';
import { setServiceLabels } from './labels.ts';
import { Failed, Loading } from './notices.tsx';
import { Overview } from './overview.tsx';
import { Problems, StatusLine } from './status.tsx';
import { useView } from './view.ts';

function Dashboard(): JSX.Element {
  const [view, change] = useView();
  const [now, setNow] = useState(Date.now());
  const refresh = (): void => setNow(Date.now());
  const topics = useApi<{ topics: TopicView[]; sourceLabels: Record<string, string> }>(
    'topics',
    {},
    now,
  );
  if (topics.data) setServiceLabels(topics.data.sourceLabels);
  const status = useApi<Status>('status', {}, now);

  const all = topics.data?.topics ?? [];
  const comparing = all.length > 1 && isComparing(view, all);
  const first = view.topic || comparing ? undefined : all[0];
  const topic = all.find(({ name }) => name === view.topic) ?? first;
  const compared = comparing ? chooseCompared(view, all) : [];
  const shown = comparing ? mergeTopics(compared) : topic;
  const locked = topics.error instanceof KeyNeeded;
  // The first poll is seconds away.
  const every = shown?.total === 0 ? 3000 : MINUTE;
  useEffect(() => {
    const tick = (): unknown => document.hidden || locked || refresh();
    const timer = setInterval(tick, every);
    document.addEventListener('visibilitychange', tick);
    return () => {
      clearInterval(timer);
      document.removeEventListener('visibilitychange', tick);
    };
  }, [every, locked]);
  useEffect(() => {
    document.title = topic ? `${topic.name} · Moodwire` : 'Moodwire';
  }, [topic?.name]);

  return (
    <>
      <header>
        <h1>
          <img src="icon.svg" alt="" /> Moodwire
        </h1>
        {topics.data && !locked && (
          <Controls {...{ topics: all, topic: shown, view, change, now }} />
        )}
      </header>
      <main>
        {locked ? (
          <KeyForm onSaved={refresh} />
        ) : (
          <>
            <Failed error={topics.error} retry={refresh} />
            <Problems
              status={status.data}
              topics={(topic ? [topic] : compared).map(({ name }) => name)}
            />
            {!topics.data && !topics.error && <Loading />}
            {topics.data && !shown && (
              <p class="empty">There is no such topic. Choose one above.</p>
            )}
            {comparing && <Compare {...{ all, view, change, now, refresh }} />}
            {topic && (
              <Overview
                key={topic.name}
                status={status.data}
                {...{ topic, view, change, now, refresh }}
              />
            )}
          </>
        )}
      </main>
      {status.data && !locked && <StatusLine status={status.data} topic={topic?.name} />}
    </>
  );
}

document.body.replaceChildren();
render(<Dashboard />, document.body);
