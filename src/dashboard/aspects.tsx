import type { JSX } from 'preact';
import type { Summary } from '../queries/summary.ts';
import { formatNumber } from '../util/wording.ts';
import { periodLabel } from './labels.ts';
import type { Change, Period, View } from './view.ts';

const TITLES = { negative: 'Complaints', positive: 'Praise' };

type Props = { summary: Summary; picked?: Period; view: View; change: Change };

export function Aspects({ summary, picked, view, change }: Props): JSX.Element {
  const { aspects, estimate } = summary;
  const explain = (side: string): string => {
    if (estimate.sampled)
      return picked ? `${periodLabel(picked)}, in the sample` : 'counts in the sample';
    return picked ? periodLabel(picked) : `what sets ${side} posts apart`;
  };
  const most = Math.max(...aspects.map(({ count }) => count));
  return (
    <div class="pair">
      {Object.entries(TITLES).map(([side, title]) => {
        const shown = aspects.filter(({ sentiment }) => sentiment === side);
        return (
          <section key={side} class={`card aspects ${side}`} aria-label={title}>
            <h2>
              {title} <small>{explain(side)}</small>
            </h2>
            {shown.length === 0 && <p class="empty">Nothing stands out.</p>}
            {shown.map(({ target, count, opinions }) => {
              // A post that praises one thing and blames another is mixed, so an opinion's side is no filter.
              const filter = { search: target, sentiment: opinions.length > 0 ? '' : side };
              const on = view.search === target && (view.sentiment ?? '') === filter.sentiment;
              return (
                <button
                  type="button"
                  key={target}
                  aria-pressed={on}
                  style={{ '--share': `${(100 * count) / most}%` }}
                  onClick={() => {
                    change(on ? { search: '', sentiment: '' } : filter);
                    if (!on) document.querySelector('.posts')?.scrollIntoView({ block: 'start' });
                  }}
                >
                  <span>
                    <bdi>{target}</bdi> <bdi class="muted">{opinions.join(', ')}</bdi>
                  </span>
                  {formatNumber(count)}
                </button>
              );
            })}
          </section>
        );
      })}
    </div>
  );
}
