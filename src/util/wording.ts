import { DAY, HOUR, MINUTE } from './time.ts';

export const formatNumber = (count: number): string => Math.round(count).toLocaleString('en');

export const pluralize = (count: number, noun: string): string =>
  `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;

export const formatDollars = (amount: number): string =>
  amount > 0 && amount < 0.005
    ? 'under $0.01'
    : amount.toLocaleString('en', { style: 'currency', currency: 'USD' });

export function formatDuration(ms: number): string {
  if (ms < MINUTE) return 'under a minute';
  if (ms < 1.5 * HOUR) return pluralize(Math.round(ms / MINUTE), 'minute');
  return ms < 2 * DAY
    ? pluralize(Math.round(ms / HOUR), 'hour')
    : pluralize(Math.round(ms / DAY), 'day');
}

export const formatAgo = (time: string): string =>
  `${formatDuration(Date.now() - Date.parse(time))} ago`;

export const formatList = (items: readonly string[]): string =>
  new Intl.ListFormat('en-GB').format(items);
