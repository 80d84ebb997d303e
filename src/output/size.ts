import type { TopicSize } from '../domain/ports/source.ts';
import { formatDollars, formatNumber, pluralize } from '../util/wording.ts';

/** To two figures, as a day's posts are never known better. */
const roundOff = (count: number): number => Number(count.toPrecision(2));

function formatShare(share: number): string {
  if (share >= 0.01) return `about ${Math.min(99, Math.round(100 * share))}%`;
  return share > 0 ? `about 1 in ${formatNumber(roundOff(1 / share))}` : 'none';
}

/** A topic's size and cost, a sentence to a line. */
export function describeSize(size: TopicSize): string[] {
  const { postsPerDay, dollarsPerMonth, readShare, sampled, countsRefused } = size;
  if (postsPerDay === 0 && !sampled) return ['Under one post a day.'];
  const cost = formatDollars(roundOff(dollarsPerMonth)).replace(/\.00$/, '');
  const lines = [
    `About ${pluralize(roundOff(postsPerDay), 'post')} a day. Reading them all costs about ${cost} a month.`,
    describeReading(readShare, sampled),
  ];
  if (countsRefused)
    lines.push(`${countsRefused} Volumes are estimated from the posts' spacing, and are rough.`);
  return lines;
}

function describeReading(readShare: number, sampled: boolean): string {
  if (readShare < 1) {
    const share = `The budget reads ${formatShare(readShare)} of them`;
    return sampled ? `${share}, as an even sample.` : `${share}.`;
  }
  return sampled
    ? 'The budget reads them all on a usual day, and an even sample just now.'
    : 'The budget reads them all.';
}
