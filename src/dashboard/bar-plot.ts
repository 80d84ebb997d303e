import uPlot from 'uplot';
import type { Span } from '../util/time.ts';
import type { Bucket } from './buckets.ts';
import { LAYERS } from './layers.ts';
import { buildFrame, colour } from './time-plot.ts';
import type { Period } from './view.ts';

export interface Scene {
  buckets: Bucket[];
  period: Period;
  gaps: Span[];
  owed: Span[];
  alerts: Span[];
  /** From the last poll or count until now. */
  recent: Period;
  picked?: Period;
  active?: Bucket;
}

const COUNT_AXIS: uPlot.Axis = {
  space: 44,
  incrs: [0, 1, 2, 3, 4, 5, 6, 7, 8].flatMap((power) =>
    [1, 2, 5].map((digit) => digit * 10 ** power),
  ),
  values: (_, counts) => counts.map((count) => count.toLocaleString('en', { notation: 'compact' })),
};

/** uPlot brings the scales and axes. The bars are drawn here, as theirs are all one width and local days are not. */
export function createBarPlot(
  element: HTMLElement,
  size: { width: number; height: number },
  scene: () => Scene,
): uPlot {
  const highest = (): number => Math.max(4, ...scene().buckets.map(({ total }) => total));
  const options: uPlot.Options = {
    ...size,
    ...buildFrame(COUNT_AXIS),
    padding: [18, 24, 0, 0],
    scales: {
      x: { range: () => [scene().period.from, scene().period.to] },
      y: { range: () => [0, 1.05 * highest()] },
    },
    series: [{}, { paths: () => null, points: { show: false } }],
    hooks: { draw: [(plot) => draw(plot, scene())] },
  };
  const { period } = scene();
  return new uPlot(
    options,
    [
      [period.from, period.to],
      [0, 0],
    ],
    element,
  );
}

function draw(
  plot: uPlot,
  { buckets, period, gaps, owed, alerts, recent, picked, active }: Scene,
): void {
  const { ctx, bbox } = plot;
  const px = devicePixelRatio;
  const x = (time: number): number =>
    plot.valToPos(Math.min(Math.max(time, period.from), period.to), 'x', true);
  const y = (count: number): number => Math.round(plot.valToPos(count, 'y', true));
  const band = (from: number, to: number, fill: string | CanvasPattern): void => {
    ctx.fillStyle = fill;
    ctx.fillRect(x(from), bbox.top, x(to) - x(from), bbox.height);
  };

  ctx.save();
  for (const one of [picked, active]) if (one) band(one.from, one.to, colour('wash'));
  for (const [spans, crossed] of [
    [gaps, true],
    [owed, false],
  ] as const) {
    for (const { from, to } of spans)
      band(Date.parse(from), Date.parse(to), createHatching(ctx, crossed));
  }
  for (const bucket of buckets) {
    const margin = Math.min(3 * px, 0.12 * (x(bucket.to) - x(bucket.from)));
    const left = Math.round(x(bucket.from) + margin);
    const width = Math.max(1, Math.round(x(bucket.to) - margin) - left);
    const unfinished = bucket.from <= recent.to && recent.from < bucket.to;
    ctx.globalAlpha =
      unfinished || (picked && (bucket.to <= picked.from || bucket.from >= picked.to)) ? 0.5 : 1;
    let below = 0;
    for (const layer of LAYERS) {
      ctx.fillStyle = colour(layer);
      ctx.fillRect(left, y(below + bucket[layer]), width, y(below) - y(below + bucket[layer]));
      below += bucket[layer];
    }
    if (bucket.unsampled > 0 && !unfinished) {
      // Hollow, so that it cannot pass for the grey of neutral posts.
      const top = y(below);
      Object.assign(ctx, { strokeStyle: colour('hatch'), lineWidth: px }).setLineDash([]);
      ctx.strokeRect(
        left + px / 2,
        top + px / 2,
        width - px,
        y(below - bucket.unsampled) - top - px,
      );
    }
    if (bucket.mood) {
      const { posts, negative } = bucket.mood;
      drawWhisker(ctx, left + width / 2, y(posts * negative.low), y(posts * negative.high));
    }
    ctx.globalAlpha = 1;
    if (unfinished) {
      Object.assign(ctx, { strokeStyle: colour('text'), lineWidth: px }).setLineDash([
        2 * px,
        2 * px,
      ]);
      ctx.strokeRect(left, y(below), width, y(0) - y(below));
    }
  }
  ctx.fillStyle = colour('text');
  for (const { to } of alerts)
    ctx.fill(
      new Path2D(`M${x(Date.parse(to))} ${bbox.top - px}l${6 * px} ${-10 * px}h${-12 * px}z`),
    );
  ctx.restore();
}

function drawWhisker(ctx: CanvasRenderingContext2D, x: number, bottom: number, top: number): void {
  const px = Math.round(devicePixelRatio);
  if (bottom - top < 3 * px) return;
  const left = Math.round(x - px / 2);
  ctx.fillStyle = colour('text');
  ctx.fillRect(left, top, px, bottom - top);
  for (const end of [top, bottom - px]) ctx.fillRect(left - 2 * px, end, 5 * px, px);
}

function createHatching(target: CanvasRenderingContext2D, crossed: boolean): CanvasPattern {
  const size = Math.round(8 * devicePixelRatio);
  const tile = Object.assign(document.createElement('canvas'), { width: size, height: size });
  const ctx = tile.getContext('2d') as CanvasRenderingContext2D;
  Object.assign(ctx, { strokeStyle: colour('hatch'), lineWidth: devicePixelRatio });
  const rising = `M0 ${size}L${size} 0`;
  const falling = `M0 0L${size} ${size}`;
  ctx.stroke(new Path2D(crossed ? rising + falling : rising));
  return target.createPattern(tile, 'repeat') as CanvasPattern;
}
