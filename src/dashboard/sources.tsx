import type { JSX } from 'preact';
import { formatPosts, formatShare, signed } from '../mood/figures.ts';
import { findMood, measureNet } from '../mood/mood.ts';
import type { Status } from '../queries/status.ts';
import type { Figures, Summary } from '../queries/summary.ts';
import type { TopicView } from '../queries/topics.ts';
import { findHealth, type Health } from './health.ts';
import { labelSource } from './labels.ts';
import type { Change, View } from './view.ts';

type Props = {
  topic: TopicView;
  /** Of all sources, whichever is chosen. */
  summary?: Summary;
  status?: Status;
  view: View;
  change: Change;
};

/** Each source's share and health. Pressing one shows its posts alone. */
export function Sources({ topic, summary, status, view, change }: Props): JSX.Element {
  return (
    <section class="sources" aria-label="Sources">
      {topic.sources.map((source) => {
        const health = findHealth(status, { topic: topic.name, source });
        const estimate = summary?.sources.find((one) => one.source === source)?.estimate;
        const share = (estimate?.total ?? 0) / (summary?.estimate.total || 1);
        const isChosen = view.source === source;
        return (
          <button
            type="button"
            key={source}
            aria-pressed={isChosen}
            style={{ '--share': `${100 * share}%` }}
            onClick={() => change({ source: isChosen ? '' : source })}
          >
            <span class="name">
              <span>{labelSource(source)}</span> {share > 0 && formatShare(share)}
            </span>
            <span class="bar" />
            <small>{summary ? describePosts(estimate, health) : '…'}</small>
            <small class={`health ${health.level}`}>{health.text}</small>
          </button>
        );
      })}
    </section>
  );
}

function describePosts(estimate: Figures['estimate'] | undefined, { level }: Health): string {
  if (!estimate?.total) return level === 'good' ? 'No posts' : 'None read';
  const mood = findMood(estimate);
  const about = estimate.sampled ? 'about ' : '';
  const net = mood ? about + signed(100 * measureNet(mood).value) : 'unknown';
  return `${formatPosts(estimate.total, estimate.roughTotal)}, net ${net}`;
}
