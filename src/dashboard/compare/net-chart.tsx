import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type uPlot from 'uplot';
import { signed } from '../../mood/figures.ts';
import type { Comparison } from '../../queries/compare.ts';
import { pluralize } from '../../util/wording.ts';
import { periodLabel } from '../labels.ts';
import { findPointedIndex, moveIndex } from '../time-plot.ts';
import type { Period } from '../view.ts';
import { LineKey } from './line-style.tsx';
import { buildLines, describeBounds, type Line } from './net.ts';
import { createNetPlot } from './net-plot.ts';

export function NetChart({ comparison }: { comparison: Comparison }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | undefined>(undefined);
  const lines = useMemo(() => buildLines(comparison), [comparison]);
  const periods = lines[0]?.points ?? [];
  const last = periods.length - 1;
  const [index, setIndex] = useState<number | undefined>(undefined);
  const active = useRef<Period | undefined>(undefined);
  active.current = periods[index ?? -1];

  useLayoutEffect(() => {
    const box = element.current as HTMLDivElement;
    const draw = (): void => {
      plot.current?.destroy();
      plot.current = createNetPlot(box, lines, () => active.current);
    };
    // It reports the first size too.
    const observer = new ResizeObserver(draw);
    observer.observe(box);
    const scheme = matchMedia('(prefers-color-scheme: dark)');
    scheme.onchange = draw;
    return () => {
      observer.disconnect();
      scheme.onchange = null;
      plot.current?.destroy();
      plot.current = undefined;
    };
  }, [lines]);
  useLayoutEffect(() => plot.current?.redraw(false), [index]);

  const point = (event: PointerEvent): void =>
    setIndex(findPointedIndex(plot.current, periods, event));

  function press(event: KeyboardEvent): void {
    const next = moveIndex(event.key, index ?? last, last);
    if (next === undefined) return;
    setIndex(next);
    event.preventDefault();
  }

  const reading =
    active.current &&
    `${periodLabel(active.current)}: ${lines.map((line) => describePoint(line, index ?? last)).join(', ')}`;
  const hasIntervals = lines.some(({ points }) => points.some(({ net }) => net?.margin));
  return (
    <section class="card net">
      <h2>
        Net sentiment <small>percent positive, less percent negative</small>
      </h2>
      <div
        class="chart"
        ref={element}
        role="slider"
        tabIndex={0}
        aria-label="Net sentiment over time. Arrow keys choose a period."
        aria-valuemin={0}
        aria-valuemax={last}
        aria-valuenow={index ?? last}
        aria-valuetext={reading}
        onPointerDown={point}
        onPointerMove={point}
        onPointerLeave={({ pointerType }) => pointerType === 'mouse' && setIndex(undefined)}
        onFocus={() => setIndex(index ?? last)}
        onBlur={() => setIndex(undefined)}
        onKeyDown={press}
      />
      <div class="under-chart">
        <ul class="line-legend">
          {lines.map(({ topic }, at) => (
            <li key={topic}>
              <LineKey index={at} /> {topic}
            </li>
          ))}
          {hasIntervals && <li>shaded: likely range of a sampled topic</li>}
        </ul>
        <p class="reading">
          {reading ??
            'Quiet periods swing by chance. Those with under five scored posts have no point.'}
        </p>
      </div>
    </section>
  );
}

function describePoint({ topic, points }: Line, index: number): string {
  const { net, scored = 0 } = points[index] ?? {};
  if (!net) return `${topic} unknown`;
  const notes = [describeBounds(net), `from ${pluralize(scored, 'post')}`];
  return `${topic} ${signed(100 * net.value)} (${notes.filter(Boolean).join(', ')})`;
}
