import type { JSX } from 'preact';
import { SILENCE_ADVICE } from '../domain/alert.ts';
import { describeSize } from '../output/size.ts';
import { formatScoredShare } from '../output/spending.ts';
import type { Status } from '../queries/status.ts';
import { formatAgo, formatDollars, pluralize } from '../util/wording.ts';
import { labelSource, moment } from './labels.ts';

type Props = { status?: Status; topic?: string };

export function Problems({ status, topics }: { status?: Status; topics: string[] }): JSX.Element {
  const problems = (status?.problems ?? []).filter(
    (one) => (!one.topic || topics.includes(one.topic)) && one.code !== 'poll-busy',
  );
  const sources = (status?.topics ?? []).filter((one) => topics.includes(one.topic));
  return (
    <>
      {problems.map(({ source, message, cure, deferred }) => (
        <p key={`${source} ${message}`} class={deferred ? 'notice' : 'notice bad'}>
          {source && sources.length > 1 && `${labelSource(source)}: `}
          <strong>{message}</strong> {cure}
        </p>
      ))}
      {sources.map(
        ({ topic, source, silentSince }) =>
          silentSince && (
            <p key={`${topic} ${source}`} class="notice">
              <strong>
                {topics.length > 1 ? topic : 'This topic'} has been silent on {labelSource(source)}{' '}
                since {moment(Date.parse(silentSince))}.
              </strong>{' '}
              {SILENCE_ADVICE}
            </p>
          ),
      )}
    </>
  );
}

export function StatusLine({
  status,
  topic,
}: Required<Pick<Props, 'status'>> & Props): JSX.Element {
  const polls = status.topics
    .flatMap((one) => (one.topic === topic && one.lastGoodPoll) || [])
    .sort();
  const troubled = status.problems.flatMap(
    (one) => (!one.deferred && one.topic !== topic && one.topic) || [],
  );
  const sizes = status.topics.flatMap(({ topic: name, source, size }) =>
    name === topic && size && (size.sampled || size.readShare < 1) ? [{ source, size }] : [],
  );
  const { scoredShare = 1 } = status.spending.today;
  const parts = [
    polls[0] && `Last poll ${formatAgo(polls[0])}`,
    `${formatDollars(status.spending.today.dollars)} spent today`,
    scoredShare > 0 && scoredShare < 1 && formatScoredShare(scoredShare),
    status.waiting > 0 && `${pluralize(status.waiting, 'post')} waiting for a score`,
    troubled.length > 0 && `Problems in ${[...new Set(troubled)].join(', ')}`,
    `Times in ${Intl.DateTimeFormat().resolvedOptions().timeZone}`,
  ];
  return (
    <footer>
      {sizes.map(({ source, size }) => (
        <p key={source}>
          On {labelSource(source)}: {describeSize(size).join(' ')}
        </p>
      ))}
      <p>{parts.filter(Boolean).join(' · ')}</p>
    </footer>
  );
}
