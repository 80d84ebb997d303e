import type { JSX } from 'preact';
import type { TopicView } from '../insights/topics.ts';
import { iso } from '../pipeline/time.ts';
import { SOURCE_LABELS } from './labels.ts';
import { type Change, periodIn, periodOf, RANGES, rangeOf, spanOf, type View } from './view.ts';

const NO_PERIOD: View = { range: '', from: '', to: '', at: '', until: '' };

type Props = { topics: TopicView[]; topic?: TopicView; view: View; change: Change; now: number };

export function Controls({ topics, topic, view, change, now }: Props): JSX.Element {
  const range = rangeOf(view, topic);
  const period = topic && periodOf(view, topic, now);
  const choose = (name: string): void => {
    const keepsRange = topic?.polled && topics.find((one) => one.name === name)?.polled;
    change({ ...(!keepsRange && NO_PERIOD), topic: name, source: '', search: '', at: '', until: '' });
  };
  return (
    <nav aria-label="Topic and range">
      <select aria-label="Topic" value={topic?.name ?? ''} onChange={(event) => choose(event.currentTarget.value)}>
        {topics.map(({ name }) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      {topic && topic.sources.length > 1 && (
        <select
          aria-label="Source"
          value={view.source ?? ''}
          onChange={(event) => change({ source: event.currentTarget.value })}
        >
          <option value="">All sources</option>
          {topic.sources.map((source) => (
            <option key={source} value={source}>
              {SOURCE_LABELS[source]}
            </option>
          ))}
        </select>
      )}
      <div class="segments">
        {Object.entries(RANGES).map(([name, label]) => (
          <button
            type="button"
            key={name}
            aria-pressed={name === range}
            onClick={() =>
              change({ ...NO_PERIOD, ...(name === 'custom' && period ? spanOf(period) : { range: name }) })
            }
          >
            {label}
          </button>
        ))}
      </div>
      {range === 'custom' && period && (
        <div class="dates">
          <Day label="From" time={period.from} pick={(day) => pick(midnight(day, 0), view.to)} />
          <Day label="To" time={period.to - 1} pick={(day) => pick(view.from, midnight(day, 1))} />
        </div>
      )}
    </nav>
  );

  function pick(from?: string, to?: string): void {
    if (periodIn(from, to)) change({ ...NO_PERIOD, from, to });
  }
}

function midnight(day: string, daysLater: number): string {
  const date = new Date(`${day}T00:00`);
  return iso(date.setDate(date.getDate() + daysLater));
}

function Day({ label, time, pick }: { label: string; time: number; pick(day: string): void }): JSX.Element {
  const local = iso(time - new Date(time).getTimezoneOffset() * 60_000).slice(0, 10);
  return (
    <label>
      {label}{' '}
      <input
        type="date"
        max="9999-12-30"
        value={local}
        onChange={({ currentTarget: { value } }) => value && pick(value)}
      />
    </label>
  );
}
