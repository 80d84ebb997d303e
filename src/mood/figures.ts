import { formatNumber, pluralize } from '../util/wording.ts';
import type { Share } from './mood.ts';

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** One part among others. Rounding must not turn a few posts into none, or nearly all into all. */
export function formatShare(share: number | null): string {
  if (share === null) return '–';
  if (share > 0 && share < 0.01) return 'under 1%';
  return share > 0.99 && share < 1 ? 'over 99%' : percent(share);
}

export const percentRange = ({ low, high }: Share): string => `${percent(low)} to ${percent(high)}`;

/** A rough volume is given to two figures. */
export const formatVolume = (total: number, rough: boolean): string =>
  rough ? `about ${formatNumber(Number(total.toPrecision(2)))}` : formatNumber(total);

export const formatPosts = (total: number, rough: boolean): string =>
  rough ? `${formatVolume(total, rough)} posts` : pluralize(total, 'post');

export function signed(value: number): string {
  const rounded = Math.round(value);
  if (rounded === 0) return '0';
  return rounded > 0 ? `+${rounded}` : `−${-rounded}`;
}
