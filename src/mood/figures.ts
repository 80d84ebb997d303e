import { formatNumber, pluralize } from '../util/wording.ts';
import type { Share } from './mood.ts';

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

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
