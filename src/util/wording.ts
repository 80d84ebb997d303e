import { DAY, HOUR, MINUTE } from './time.ts';

export const figure = (count: number): string => Math.round(count).toLocaleString('en');

export const counted = (count: number, noun: string): string => `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;

export const dollars = (amount: number): string =>
  amount > 0 && amount < 0.005 ? 'under $0.01' : amount.toLocaleString('en', { style: 'currency', currency: 'USD' });

export function duration(ms: number): string {
  if (ms < MINUTE) return 'under a minute';
  if (ms < 1.5 * HOUR) return counted(Math.round(ms / MINUTE), 'minute');
  return ms < 2 * DAY ? counted(Math.round(ms / HOUR), 'hour') : counted(Math.round(ms / DAY), 'day');
}

export const ago = (time: string): string => `${duration(Date.now() - Date.parse(time))} ago`;

export const listed = (items: readonly string[]): string => new Intl.ListFormat('en-GB').format(items);

export const DEMO = 'a demo of made-up posts; for real ones, set TWITTER_BEARER_TOKEN or DATA_SOURCE=mastodon';
