import type { JSX } from 'preact';
import { formatShare } from '../../mood/figures.ts';
import type { Comparison } from '../../queries/compare.ts';
import type { TopicView } from '../../queries/topics.ts';
import { formatList } from '../../util/wording.ts';
import { useApi } from '../api.ts';
import { periodLabel } from '../labels.ts';
import { Failed, Loading } from '../notices.tsx';
import { type Change, choosePeriod, chooseRange, toSpan, type View } from '../view.ts';
import { chooseCompared, mergeTopics } from './choice.ts';
import { LeadingThemes } from './leading-themes.tsx';
import { NetChart } from './net-chart.tsx';
import { Picker } from './picker.tsx';
import { Voices } from './voices.tsx';

type Props = { all: TopicView[]; view: View; change: Change; now: number; refresh(): void };

export function Compare({ all, view, change, now, refresh }: Props): JSX.Element {
  const compared = chooseCompared(view, all);
  const chosen = compared.map(({ name }) => name);
  const merged = mergeTopics(compared);
  const period = choosePeriod(view, merged, now);
  const query = { topics: chosen.join(), ...toSpan(period) };
  const { data, error, stale } = useApi<Comparison>('compare', query, now);
  const listed = data?.topics.filter(({ estimate }) => estimate.total > 0) ?? [];
  const madeUp = compared.filter(({ sources }) => sources.includes('test'));

  // A topic opens on the range that it was compared over, so that its figures are the same.
  const open: Change = (patch) => {
    const range = chooseRange(view, merged);
    const hasPosts = listed.some(({ topic }) => topic === patch.topic);
    change({ ...(hasPosts && range !== 'custom' && { range }), ...patch });
    scrollTo(0, 0);
  };
  return (
    <>
      {madeUp.length > 0 && (
        <p class="notice">
          <strong>The posts of {formatList(madeUp.map(({ name }) => name))} are made up.</strong>
          {madeUp.some(({ polled }) => polled) &&
            ' For real ones, set MOODWIRE_KEYWORDS, which is free, or TWITTER_BEARER_TOKEN.'}
        </p>
      )}
      {all.length > 2 && <Picker {...{ all, chosen, change }} />}
      {!data && (error ? <Failed error={error} retry={refresh} /> : <Loading />)}
      {data && (
        <div aria-busy={stale}>
          <section class="card">
            <h2 class="verdict">{describeVoices(data)}</h2>
            <p class="muted">{periodLabel(period)}.</p>
            <Caveats caveats={data.caveats} />
            <Voices topics={data.topics} open={open} />
          </section>
          <NetChart comparison={data} />
          <div class="pair">
            {listed.map((topic) => (
              <LeadingThemes key={topic.topic} {...{ topic, open }} />
            ))}
          </div>
        </div>
      )}
    </>
  );
}

/** It names a leader only when nothing casts doubt on the counts, and the lead is more than chance. */
function describeVoices({ topics, caveats }: Comparison): string {
  const [first, second] = topics.toSorted((a, b) => b.estimate.total - a.estimate.total);
  if (!first?.estimate.total) return 'No posts in this range';
  if (!second) return 'Choose another topic to compare';
  if (caveats.length > 0) return 'Compare these topics with care';
  const [most, next] = [first.estimate.total, second.estimate.total];
  if (most - next <= 2 * Math.sqrt(most + next)) return 'No topic is clearly talked about most';
  return `${first.topic} is talked about most, with ${formatShare(first.shareOfVoice)} of the posts`;
}

function Caveats({ caveats }: { caveats: string[] }): JSX.Element | null {
  if (caveats.length === 0) return null;
  return (
    <ul class="notice bad caveats" aria-label="Caveats">
      {caveats.map((caveat) => (
        <li key={caveat}>{caveat}</li>
      ))}
    </ul>
  );
}
