import type { JSX } from 'preact';
import { formatVolume, percent, percentRange, signed } from '../mood/figures.ts';
import { isPartial } from '../mood/known.ts';
import {
  differ,
  findBounds,
  isExact,
  type Measure,
  type Mood,
  measureNegative,
  measureNet,
} from '../mood/mood.ts';
import type { Summary } from '../queries/summary.ts';

type Props = { summary: Summary; before?: Summary; mood: Mood; earlier?: Mood };

export function Figures({ summary, before, mood, earlier }: Props): JSX.Element {
  const { total, roughTotal } = summary.estimate;
  const sampled = !isExact(mood);
  const net = measureNet(mood);
  const { low, high } = findBounds(net);

  function describeShift(measure: (mood: Mood) => Measure): string | undefined {
    if (!earlier) return undefined;
    const [now, then] = [measure(mood), measure(earlier)];
    if ((sampled || !isExact(earlier)) && !differ(now, then)) return 'no clear change';
    return `${signed(100 * (now.value - then.value))} points`;
  }

  return (
    <dl class="figures">
      <Figure
        name="Posts"
        value={formatVolume(total, roughTotal)}
        note={describeGrowth(summary, before)}
      />
      <Figure
        name="Net sentiment"
        value={signed(100 * net.value)}
        range={sampled ? `${signed(100 * low)} to ${signed(100 * high)}` : undefined}
        note={describeShift(measureNet)}
        hint="Percent positive, less percent negative"
      />
      <Figure
        name="Negative"
        value={percent(mood.negative.value)}
        range={sampled ? percentRange(mood.negative) : undefined}
        note={describeShift(measureNegative)}
      />
    </dl>
  );
}

function describeGrowth(summary: Summary, before?: Summary): string | undefined {
  // Unread hours would pass for a fall.
  if (isPartial(summary)) return 'Some are unread';
  if (!before?.estimate.total || isPartial(before)) return undefined;
  if (summary.estimate.roughTotal || before.estimate.roughTotal) return undefined;
  return `${signed(100 * (summary.estimate.total / before.estimate.total - 1))}%`;
}

type FigureProps = { name: string; value: string; range?: string; note?: string; hint?: string };

function Figure({ name, value, range, note, hint }: FigureProps): JSX.Element {
  return (
    <div>
      <dt title={hint}>{name}</dt>
      <dd>
        {value} {note && <small>{note}</small>}
      </dd>
      {range && <dd class="range">likely {range}</dd>}
    </div>
  );
}
