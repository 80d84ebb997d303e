// What may be said of how a theme has changed.

import { isPartial } from '../mood/known.ts';
import type { Summary } from '../queries/summary.ts';
import { ceilTo, HOUR } from '../util/time.ts';
import { formatNumber } from '../util/wording.ts';

export type Theme = Summary['themes'][number];

/** Stored posts are a count of all the posts only if none was skipped, lost or removed. */
const isCountedWhole = (summary: Summary): boolean =>
  !summary.estimate.sampled && !isPartial(summary) && summary.expired === 0;

export function describeChange(
  { count, previous }: Pick<Theme, 'count' | 'previous'>,
  summary: Summary,
  before?: Summary,
): string | undefined {
  if (!before || !isCountedWhole(summary) || !isCountedWhole(before)) return undefined;
  if (count === previous) return 'no change';
  return `${count > previous ? 'up' : 'down'} from ${formatNumber(previous)}`;
}

/** The trend among all the posts, as a sample is thinner in busy hours. Undefined for a part with no sample. */
export function weighTrend(trend: readonly number[], summary: Summary): (number | undefined)[] {
  const { estimate, series, from = '', to = '' } = summary;
  if (!estimate.sampled) return [...trend];
  // The parts are whole hours, counted back from the end.
  const end = Date.parse(to);
  const partLength = ceilTo(HOUR, (end - Date.parse(from)) / trend.length);
  const findPart = (start: string): number =>
    trend.length - Math.ceil((end - Date.parse(start)) / partLength);
  return trend.map((count, part) => {
    const points = series.filter(({ start }) => findPart(start) === part);
    const posts = points.reduce((sum, point) => sum + point.estimate.total, 0);
    const sampled = points.reduce((sum, point) => sum + point.estimate.sampleSize, 0);
    if (posts === 0) return count;
    return sampled > 0 ? (count * posts) / sampled : undefined;
  });
}
