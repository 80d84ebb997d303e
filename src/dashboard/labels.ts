import { DAY } from '../util/time.ts';
import type { Period } from './view.ts';

export const SOURCE_LABELS: Record<string, string> = {
  twitter: 'X',
  mastodon: 'Mastodon',
  test: 'Made up',
  hub: 'Event hub',
  import: 'Imported',
};

const DATE = { day: 'numeric', month: 'short' } as const;
const TIME = { hour: 'numeric', minute: '2-digit' } as const;

function format(time: number, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const thisYear = new Date(time).getFullYear() === new Date().getFullYear();
  return new Intl.DateTimeFormat(undefined, { ...options, year: thisYear ? undefined : 'numeric' });
}

/** In the viewer's language and time zone. */
export const moment = (time: number): string => format(time, { ...DATE, ...TIME }).format(time);

export const periodLabel = ({ from, to }: Period): string =>
  to - from > 0.9 * DAY
    ? format(from, DATE).formatRange(from, to - 1)
    : format(from, { ...DATE, ...TIME }).formatRange(from, to);

export const signed = (value: number): string =>
  `${Math.round(value) > 0 ? '+' : Math.round(value) < 0 ? '−' : ''}${Math.abs(Math.round(value))}`;
