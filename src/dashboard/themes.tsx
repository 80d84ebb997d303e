import type { JSX } from 'preact';
import type { Summary } from '../queries/summary.ts';
import { formatNumber } from '../util/wording.ts';
import { periodLabel } from './labels.ts';
import { Sparkline } from './sparkline.tsx';
import { describeChange, type Theme, weighTrend } from './theme-change.ts';
import type { Change, Period, View } from './view.ts';

export const SIDES = { negative: 'Complaints', positive: 'Praise' };

type Props = {
  summary: Summary;
  /** Of the period before, if the topic reaches back that far. */
  before?: Summary;
  picked?: Period;
  view: View;
  change: Change;
};

export function Themes({ picked, ...props }: Props): JSX.Element {
  const { themes, estimate } = props.summary;
  const notes = [
    picked && periodLabel(picked),
    estimate.sampled ? 'posts in the sample' : 'posts by theme',
  ];
  return (
    <div class="pair">
      {Object.entries(SIDES).map(([side, title]) => {
        const shown = themes.filter(({ sentiment }) => sentiment === side);
        return (
          <section key={side} class={`card themes ${side}`} aria-label={title}>
            <h2>
              {title} <small>{notes.filter(Boolean).join(', ')}</small>
            </h2>
            {shown.length === 0 && <p class="empty">Nothing stands out.</p>}
            <ul>
              {shown.map((theme) => (
                <ThemeRow key={theme.name} theme={theme} {...props} />
              ))}
            </ul>
          </section>
        );
      })}
    </div>
  );
}

function ThemeRow({ theme, summary, before, view, change }: Props & { theme: Theme }): JSX.Element {
  const { name, sentiment, count, trend, own, example } = theme;
  const isChosen = view.theme === name && view.sentiment === sentiment;
  function toggle(): void {
    change(isChosen ? { theme: '', sentiment: '' } : { theme: name, sentiment, search: '' });
    if (isChosen) return;
    const posts = document.querySelector<HTMLElement>('.posts');
    posts?.focus({ preventScroll: true });
    posts?.scrollIntoView({ block: 'start' });
  }
  return (
    <li>
      <button type="button" aria-pressed={isChosen} onClick={toggle}>
        <span class="name">
          <bdi>{name}</bdi> <ThemeBadge theme={theme} /> {own && <small>your theme</small>}
        </span>{' '}
        <Sparkline values={weighTrend(trend, summary)} />
        <span class="count">{formatNumber(count)}</span>{' '}
        <small class="example" dir="auto">
          {example?.text}
        </small>{' '}
        <small class="change">{describeChange(theme, summary, before)}</small>
      </button>
    </li>
  );
}

export function ThemeBadge({ theme }: { theme: Theme }): JSX.Element | null {
  if (!theme.rising) return null;
  return <strong class="badge">{theme.isNew ? 'new' : 'rising'}</strong>;
}
