import type { JSX } from 'preact';
import { formatPosts, formatShare, signed } from '../../mood/figures.ts';
import { findKnown } from '../../mood/known.ts';
import { isExact, measureNet } from '../../mood/mood.ts';
import { describeMood } from '../../mood/verdict.ts';
import type { ComparedTopic } from '../../queries/compare.ts';
import { pluralize } from '../../util/wording.ts';
import type { Change } from '../view.ts';
import { LineKey } from './line-style.tsx';
import { describeBounds } from './net.ts';

export function Voices({ topics, open }: { topics: ComparedTopic[]; open: Change }): JSX.Element {
  return (
    <table class="voices">
      <thead>
        <tr>
          <th scope="col">Topic</th>
          <th scope="col">Share of voice</th>
          <th scope="col">Net sentiment</th>
        </tr>
      </thead>
      <tbody>
        {topics.map((one, index) => (
          <tr key={one.topic} class={`topic-${index}`}>
            <th scope="row">
              <LineKey index={index} />{' '}
              <button type="button" class="link" onClick={() => open({ topic: one.topic })}>
                {one.topic}
              </button>
            </th>
            <td>
              <strong>{formatShare(one.shareOfVoice)}</strong>{' '}
              <small>{formatPosts(one.estimate.total, one.estimate.roughTotal)}</small>
              <div class="share" style={{ '--share': `${100 * (one.shareOfVoice ?? 0)}%` }} />
            </td>
            <NetCell topic={one} />
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function NetCell({ topic }: { topic: ComparedTopic }): JSX.Element {
  const known = findKnown(topic);
  if (!known) return <td class="muted">unknown</td>;
  const { mood, partly } = known;
  if (!describeMood(mood)) return <td class="muted">too few posts to tell</td>;
  const net = measureNet(mood);
  const notes = [
    describeBounds(net),
    !isExact(mood) && `from a sample of ${pluralize(mood.sampleSize, 'post')}`,
    partly && 'for part of the range only',
  ];
  return (
    <td>
      <strong>{signed(100 * net.value)}</strong> <small>{notes.filter(Boolean).join(', ')}</small>
    </td>
  );
}
