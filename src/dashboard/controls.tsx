import type { JSX } from 'preact';
import type { TopicView } from '../queries/topics.ts';
import { iso, MINUTE } from '../util/time.ts';
import { isComparing } from './compare/choice.ts';
import { labelSource } from './labels.ts';
import { type Change, choosePeriod, chooseRange, RANGES, toSpan, type View } from './view.ts';

const NO_PERIOD: View = { range: '', from: '', to: '', at: '', until: '' };

type Props = { topics: TopicView[]; topic?: TopicView; view: View; change: Change; now: number };

export function Controls({ topics, topic, view, change, now }: Props): JSX.Element {
  const range = chooseRange(view, topic);
  const period = topic && choosePeriod(view, topic, now);
  const canCompare = topics.length > 1;
  const allNames = topics.map(({ name }) => name).join();
  const choose = (name: string): void => {
    const keepsRange =
      name === '' || (topic?.polled && topics.find((one) => one.name === name)?.polled);
    change({
      ...(!keepsRange && NO_PERIOD),
      topic: name,
      ...(name === '' && !isComparing({ topics: view.topics }, topics) && { topics: allNames }),
      source: '',
      search: '',
      theme: '',
      ...((name === '' || view.theme) && { sentiment: '' }),
      at: '',
      until: '',
    });
  };
  return (
    <nav aria-label="Topic and range">
      <select
        aria-label="Topic"
        value={topic?.name ?? view.topic}
        onChange={(event) => choose(event.currentTarget.value)}
      >
        {!topic && view.topic && (
          <option value={view.topic} disabled>
            Choose a topic
          </option>
        )}
        {canCompare && <option value="">Compare topics</option>}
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
              {labelSource(source)}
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
              change({
                ...NO_PERIOD,
                ...(name === 'custom' && period
                  ? days(dayAt(period.from), dayAt(period.to - 1))
                  : { range: name }),
              })
            }
          >
            {label}
          </button>
        ))}
      </div>
      {range === 'custom' && period && (
        <Dates
          first={dayAt(period.from)}
          last={dayAt(period.to - 1)}
          pick={(...both) => change({ ...NO_PERIOD, ...days(...both) })}
        />
      )}
    </nav>
  );
}

const dayAt = (time: number): string =>
  iso(time - new Date(time).getTimezoneOffset() * MINUTE).slice(0, 10);

/** From one of the viewer's midnights to another, both days included. */
function days(first: string, last: string): View {
  const end = new Date(`${last}T00:00`);
  return toSpan({
    from: Math.max(0, Date.parse(`${first}T00:00`)),
    to: end.setDate(end.getDate() + 1),
  });
}

/** An end that passes the other takes it along. A year that is still being typed does nothing. */
function Dates({
  first,
  last,
  pick,
}: {
  first: string;
  last: string;
  pick(first: string, last: string): void;
}): JSX.Element {
  const field = (label: string, value: string, use: (day: string) => void): JSX.Element => (
    <label>
      {label}{' '}
      <input
        type="date"
        min="1970-01-02"
        max="9999-12-30"
        value={value}
        onChange={({ currentTarget: input }) =>
          input.value && input.validity.valid && use(input.value)
        }
      />
    </label>
  );
  return (
    <div class="dates">
      {field('From', first, (day) => pick(day, day > last ? day : last))}
      {field('To', last, (day) => pick(day < first ? day : first, day))}
    </div>
  );
}
