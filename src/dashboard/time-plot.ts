// What the two charts share: their axes and colours, and how a period is chosen on them.
import type uPlot from 'uplot';
import { DAY } from '../util/time.ts';
import type { Period } from './view.ts';

export const colour = (name: string): string =>
  getComputedStyle(document.body).getPropertyValue(`--${name}`);

/** uPlot's options for a bare plot over time. Colours are functions, so that a redraw follows the colour scheme. */
export function buildFrame(
  valueAxis: uPlot.Axis,
): Pick<uPlot.Options, 'ms' | 'legend' | 'cursor' | 'axes'> {
  const axis = {
    stroke: () => colour('muted'),
    font: `12px ${colour('font')}`,
    ticks: { show: false },
  };
  return {
    ms: 1,
    legend: { show: false },
    cursor: { show: false },
    axes: [
      {
        ...axis,
        size: 30,
        space: 70,
        grid: { show: false },
        values: (_, times, __, ___, step) => times.map((time) => labelTick(time, step)),
      },
      { ...axis, size: 44, grid: { stroke: () => colour('line'), width: 1 }, ...valueAxis },
    ],
  };
}

function labelTick(time: number, step: number): string {
  const date = new Date(time);
  const format = (options: Intl.DateTimeFormatOptions): string =>
    date.toLocaleString(undefined, options);
  if (step > 360 * DAY) return format({ year: 'numeric' });
  if (step > 27 * DAY) return format({ month: 'short', year: 'numeric' });
  if (date.getHours() === 0) return format({ day: 'numeric', month: 'short' });
  return format({ hour: 'numeric', minute: '2-digit' });
}

/** The index of the period under the pointer, if there is one. */
export function findPointedIndex(
  plot: uPlot | undefined,
  periods: readonly Period[],
  { clientX }: MouseEvent,
): number | undefined {
  if (!plot) return undefined;
  const time = plot.posToVal(clientX - plot.over.getBoundingClientRect().left, 'x');
  const index = periods.findIndex(({ from, to }) => from <= time && time < to);
  return index < 0 ? undefined : index;
}

/** Where a key moves a chart's chosen period. Undefined for a key that moves nothing. */
export function moveIndex(key: string, index: number, last: number): number | undefined {
  const next = {
    ArrowLeft: index - 1,
    ArrowDown: index - 1,
    ArrowRight: index + 1,
    ArrowUp: index + 1,
    Home: 0,
    End: last,
  }[key];
  return next === undefined ? undefined : Math.min(last, Math.max(0, next));
}
