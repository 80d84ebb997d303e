import { findMood, mergeMoods } from '../mood/mood.ts';
import type { Summary } from '../queries/summary.ts';
import { formatShortMoment } from '../util/local-time.ts';
import { ceilTo, DAY, floorTo, HOUR, iso, type Span } from '../util/time.ts';
import type { Bar } from './digest.ts';

const MAX_BARS = 8;

/** The period's posts, in a few parts. */
export function buildBars(
  { series, interval }: Summary,
  span: Span,
  missing: readonly Span[],
  timeZone?: string,
): Bar[] {
  if (series.length === 0) return [];
  const unit = interval === 'hour' ? HOUR : DAY;
  const [first, end] = [Date.parse(span.from), Date.parse(span.to)];
  const origin = floorTo(unit, first);
  const step = ceilTo(unit, (end - origin) / MAX_BARS);

  const bars: Bar[] = [];
  for (let time = origin; time < end; time += step) {
    const [from, to] = [iso(time), iso(time + step)];
    const points = series.filter(({ start }) => start >= from && start < to);
    const mood = mergeMoods(points.flatMap(({ estimate }) => findMood(estimate) ?? []));
    const isShort = time < first || time + step > end;
    bars.push({
      label: formatShortMoment(Math.max(time, first), timeZone),
      posts: points.reduce((sum, { estimate }) => sum + estimate.total, 0),
      negativeShare: mood?.negative.value,
      incomplete: isShort || missing.some((one) => one.from < to && one.to > from),
    });
  }
  return bars;
}
