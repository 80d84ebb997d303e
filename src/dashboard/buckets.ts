import type { Summary } from '../queries/summary.ts';
import { DAY, floorTo, HOUR, type Span } from '../util/time.ts';
import { type Stack, stackLayers } from './layers.ts';
import type { Period } from './view.ts';

export type Bucket = Period & Stack;

interface Unit {
  length: number;
  floor(date: Date): number;
  next(date: Date): number;
}

const toLocalTime = (date: Date, month: number, day: number, hour = 0): number =>
  new Date(date.getFullYear(), month, day, hour).getTime();

const UNITS: Unit[] = [
  { length: HOUR, floor: (d) => floorTo(HOUR, d.getTime()), next: (d) => d.getTime() + HOUR },
  {
    length: 6 * HOUR,
    floor: (d) => toLocalTime(d, d.getMonth(), d.getDate(), floorTo(6, d.getHours())),
    next: (d) => toLocalTime(d, d.getMonth(), d.getDate(), d.getHours() + 6),
  },
  {
    length: DAY,
    floor: (d) => toLocalTime(d, d.getMonth(), d.getDate()),
    next: (d) => toLocalTime(d, d.getMonth(), d.getDate() + 1),
  },
  {
    length: 7 * DAY,
    floor: (d) => toLocalTime(d, d.getMonth(), d.getDate() - ((d.getDay() + 6) % 7)),
    next: (d) => toLocalTime(d, d.getMonth(), d.getDate() + 7),
  },
  {
    length: 30 * DAY,
    floor: (d) => toLocalTime(d, d.getMonth(), 1),
    next: (d) => toLocalTime(d, d.getMonth() + 1, 1),
  },
  { length: 365 * DAY, floor: (d) => toLocalTime(d, 0, 1), next: (d) => toLocalTime(d, 12, 1) },
];

/** The series in the finest unit that gives at most `maxBars` bars, cut at the viewer's own midnights. */
export function buildBuckets(
  { series, interval }: Pick<Summary, 'series' | 'interval'>,
  period: Period,
  maxBars: number,
): Bucket[] {
  const length = period.to - period.from;
  const finest = interval === 'day' || period.to - period.from > 14 * DAY ? DAY : HOUR;
  const unit =
    UNITS.find((one) => one.length >= finest && length / one.length <= maxBars) ??
    (UNITS.at(-1) as Unit);
  const buckets: (Period & { points: Summary['series'] })[] = [];
  for (
    let from = unit.floor(new Date(period.from));
    from < period.to;
    from = unit.next(new Date(from))
  ) {
    buckets.push({
      from: Math.max(from, period.from),
      to: Math.min(unit.next(new Date(from)), period.to),
      points: [],
    });
  }
  for (const point of series) {
    // A UTC day goes to the local day that has most of it.
    const time = Math.min(
      Date.parse(point.start) + (interval === 'day' ? DAY / 2 : 0),
      period.to - 1,
    );
    const bucket = buckets.findLast(({ from }) => from <= time) ?? buckets[0];
    bucket?.points.push(point);
  }
  return buckets.map(({ from, to, points }) => ({ from, to, ...stackLayers(points) }));
}

export const overlaps = (period: Period, { from, to }: Span): boolean =>
  Date.parse(from) < period.to && Date.parse(to) > period.from;
