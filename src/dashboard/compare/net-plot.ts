import uPlot from 'uplot';
import { signed } from '../../mood/figures.ts';
import { findBounds } from '../../mood/mood.ts';
import { buildFrame, colour } from '../time-plot.ts';
import type { Period } from '../view.ts';
import { getDashes } from './line-style.tsx';
import type { Line } from './net.ts';

/** The scale always shows this much either side of zero, so that a small wobble looks small. */
const LEAST_REACH = 0.2;

const NET_AXIS: uPlot.Axis = {
  incrs: [0.1, 0.2, 0.5],
  values: (_, nets) => nets.map((net) => signed(100 * net)),
};

export function createNetPlot(
  box: HTMLElement,
  lines: Line[],
  getActive: () => Period | undefined,
): uPlot {
  const periods = lines[0]?.points ?? [];
  const bounds = lines.flatMap(({ points }) =>
    points.flatMap(({ net }) => (net ? findBounds(net) : [])),
  );
  const lowest = Math.min(-LEAST_REACH, ...bounds.map(({ low }) => low));
  const highest = Math.max(LEAST_REACH, ...bounds.map(({ high }) => high));
  const options: uPlot.Options = {
    width: box.clientWidth,
    height: box.clientHeight,
    ...buildFrame(NET_AXIS),
    padding: [12, 24, 0, 0],
    scales: {
      x: { range: () => [periods[0]?.from ?? 0, periods.at(-1)?.to ?? 1] },
      y: { range: () => [lowest - 0.05, highest + 0.05] },
    },
    series: [{}, ...lines.map((_, index) => styleLine(index))],
    hooks: { drawAxes: [(plot) => drawBackground(plot, lines, getActive())] },
  };
  const times = periods.map(({ from, to }) => (from + to) / 2);
  const values = lines.map(({ points }) => points.map(({ net }) => net?.value ?? null));
  return new uPlot(options, [times, ...values], box);
}

function styleLine(index: number): uPlot.Series {
  const stroke = colour(`topic-${index}`);
  return {
    stroke,
    width: 2,
    dash: getDashes(index).map((length) => length * devicePixelRatio),
    // A period whose neighbours are unknown has no line to show it.
    points: { show: true, size: 4, width: 0, fill: stroke },
  };
}

/** The chosen period, the line of zero, and the intervals of sampled periods. */
function drawBackground(plot: uPlot, lines: Line[], active?: Period): void {
  const { ctx, bbox } = plot;
  const x = (time: number): number => Math.round(plot.valToPos(time, 'x', true));
  const y = (net: number): number => Math.round(plot.valToPos(net, 'y', true));
  ctx.save();
  ctx.fillStyle = colour('wash');
  if (active) ctx.fillRect(x(active.from), bbox.top, x(active.to) - x(active.from), bbox.height);
  ctx.fillStyle = colour('hatch');
  ctx.fillRect(bbox.left, y(0), bbox.width, devicePixelRatio);
  ctx.globalAlpha = 0.18;
  for (const [index, { points }] of lines.entries()) {
    ctx.fillStyle = colour(`topic-${index}`);
    for (const { from, to, net } of points) {
      if (!net) continue;
      const { low, high } = findBounds(net);
      ctx.fillRect(x(from), y(high), x(to) - x(from), y(low) - y(high));
    }
  }
  ctx.restore();
}
