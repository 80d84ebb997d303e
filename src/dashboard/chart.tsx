import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type uPlot from 'uplot';
import { formatPosts, percent, percentRange } from '../mood/figures.ts';
import type { Summary } from '../queries/summary.ts';
import { HOUR, MINUTE, type Span } from '../util/time.ts';
import { formatNumber } from '../util/wording.ts';
import { createBarPlot, type Scene } from './bar-plot.ts';
import { type Bucket, buildBuckets, overlaps } from './buckets.ts';
import { periodLabel } from './labels.ts';
import { LAYERS, type Layer } from './layers.ts';
import { findPointedIndex, moveIndex } from './time-plot.ts';
import type { Period } from './view.ts';

/** In pixels. Wider bars pool more of a sample, and have room for a whisker. */
const NARROWEST_BAR = { whole: 4, sampled: 12 };

/** How long after a poll, or a count, the next is still to be expected. */
const USUAL_WAIT = { whole: 10 * MINUTE, sampled: HOUR + 10 * MINUTE };

const nameLayer = (layer: Layer): string => (layer === 'unsampled' ? 'not sampled' : layer);

type Props = {
  summary: Summary;
  period: Period;
  picked?: Period;
  now: number;
  alerts: Span[];
  pick(period?: Period): void;
};

export function Chart({ summary, period, picked, now, alerts, pick }: Props): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | undefined>(undefined);
  const [width, setWidth] = useState(0);
  const [index, setIndex] = useState<number | undefined>(undefined);

  const mode = summary.estimate.sampled ? 'sampled' : 'whole';
  const buckets = buildBuckets(summary, period, Math.max(31, width / NARROWEST_BAR[mode]));
  const active = buckets[index ?? -1];
  // The minutes since the last poll or count are part of the unfinished period.
  const isRecent = ({ from }: Span): boolean => now - Date.parse(from) <= USUAL_WAIT[mode];
  const owed = summary.owed.filter((span) => !isRecent(span));
  const waits = summary.owed.filter(isRecent).map(({ from }) => Date.parse(from));
  const recent = { from: Math.min(now, ...waits), to: now };
  const scene = useRef({} as Scene);
  scene.current = { buckets, period, gaps: summary.gaps, owed, alerts, recent, picked, active };

  useLayoutEffect(() => {
    const box = element.current as HTMLDivElement;
    const observer = new ResizeObserver(() => setWidth(box.clientWidth));
    observer.observe(box);
    const scheme = matchMedia('(prefers-color-scheme: dark)');
    scheme.onchange = () => plot.current?.redraw(false, true);
    plot.current = createBarPlot(
      box,
      { width: box.clientWidth, height: box.clientHeight },
      () => scene.current,
    );
    return () => {
      observer.disconnect();
      scheme.onchange = null;
      plot.current?.destroy();
    };
  }, []);
  useEffect(() => {
    if (width) plot.current?.setSize({ width, height: element.current?.clientHeight ?? 0 });
    plot.current?.setData([
      [period.from, period.to],
      [0, 0],
    ]);
  });

  const indexAt = (event: MouseEvent): number | undefined =>
    findPointedIndex(plot.current, buckets, event);

  const toggle = (bucket?: Bucket): void =>
    pick(bucket?.from === picked?.from ? undefined : bucket);

  function press(event: KeyboardEvent): void {
    const last = buckets.length - 1;
    const at = index ?? last;
    const next = moveIndex(event.key, at, last);
    if (next !== undefined) setIndex(next);
    else if (event.key === 'Enter' || event.key === ' ') toggle(buckets[at]);
    else return;
    event.preventDefault();
  }

  const reading = active && describe(active, scene.current);
  return (
    <>
      <div
        class="chart"
        ref={element}
        role="slider"
        tabIndex={0}
        aria-label="Posts over time. Arrow keys choose a period, and Enter shows its posts."
        aria-valuemin={0}
        aria-valuemax={buckets.length - 1}
        aria-valuenow={index ?? buckets.length - 1}
        aria-valuetext={reading}
        onPointerMove={(event) => setIndex(indexAt(event))}
        onPointerLeave={() => setIndex(undefined)}
        onFocus={() => setIndex(index ?? buckets.length - 1)}
        onBlur={() => setIndex(undefined)}
        onClick={(event) => toggle(buckets[indexAt(event) ?? -1])}
        onKeyDown={press}
      />
      <div class={`under-chart ${mode}`}>
        <ul class="legend">
          {LAYERS.filter((layer) => buckets.some((bucket) => bucket[layer] >= 0.5)).map((layer) => (
            <li key={layer} class={layer}>
              {nameLayer(layer)}
            </li>
          ))}
          {buckets.some(({ mood }) => mood) && <li class="whisker">likely range of negative</li>}
          {summary.gaps.length > 0 && <li class="gap">gap: posts lost</li>}
          {owed.length > 0 && <li class="owed">not read yet</li>}
          {recent.from < period.to && now >= period.from && <li class="unfinished">unfinished</li>}
        </ul>
        <p class="reading">
          {reading ?? (summary.total > summary.expired && 'Choose a bar to see its posts.')}
        </p>
      </div>
    </>
  );
}

function describe(bucket: Bucket, { gaps, owed, alerts }: Scene): string {
  const parts = describeLayers(bucket);
  if (gaps.some((gap) => overlaps(bucket, gap))) parts.push('some lost in a gap');
  if (owed.some((span) => overlaps(bucket, span))) parts.push('some not read yet');
  if (alerts.some((alert) => overlaps(bucket, alert))) parts.push('an alert');
  return `${periodLabel(bucket)}: ${[formatPosts(bucket.total, bucket.rough), ...parts].join(', ')}`;
}

function describeLayers(bucket: Bucket): string[] {
  const count = (layers: readonly Layer[]): string[] =>
    layers
      .filter((layer) => bucket[layer] > 0)
      .map((layer) => `${formatNumber(bucket[layer])} ${nameLayer(layer)}`);
  if (bucket.total > 0 && bucket.unsampled === bucket.total)
    return ['too few sampled to tell the mood'];
  if (!bucket.mood) return count(LAYERS);
  const { negative, positive, sampleSize } = bucket.mood;
  return [
    `about ${percent(negative.value)} negative (${percentRange(negative)}) and ${percent(positive.value)} positive`,
    `from a sample of ${formatNumber(sampleSize)}`,
    ...count(['unscored', 'unsampled']),
  ];
}
