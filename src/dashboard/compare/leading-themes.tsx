import type { JSX } from 'preact';
import type { ComparedTopic } from '../../queries/compare.ts';
import { formatNumber } from '../../util/wording.ts';
import { SIDES, ThemeBadge } from '../themes.tsx';
import type { Change } from '../view.ts';

const LEADING = 4;

type Props = { topic: ComparedTopic; open: Change };

export function LeadingThemes({ topic: { topic, themes, estimate }, open }: Props): JSX.Element {
  return (
    <section class="card leading" aria-label={`Themes of ${topic}`}>
      <h2>
        {topic} <small>{estimate.sampled ? 'posts in the sample' : 'posts by theme'}</small>
      </h2>
      {Object.entries(SIDES).map(([side, title]) => {
        const found = themes.filter(({ sentiment, count }) => sentiment === side && count > 0);
        const shown = found.filter(({ rising }, rank) => rank < LEADING || rising);
        return (
          <div key={side} class={side}>
            <h3>{title}</h3>
            {shown.length === 0 && <p class="muted">Nothing stands out.</p>}
            {shown.map((theme) => (
              <button
                type="button"
                key={theme.name}
                onClick={() => open({ topic, theme: theme.name, sentiment: side })}
              >
                <span>
                  <bdi>{theme.name}</bdi> <ThemeBadge theme={theme} />
                </span>{' '}
                {formatNumber(theme.count)}
              </button>
            ))}
          </div>
        );
      })}
    </section>
  );
}
