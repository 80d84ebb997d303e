import { DAY } from '../util/time.ts';
import type { Period } from './view.ts';

const OWN_LABELS: Record<string, string> = {
  test: 'Made up',
  hub: 'Event hub',
  import: 'Imported',
};

/** The services that posts are read from, as `/api/topics` names them. */
let serviceLabels: Record<string, string> = {};

export function setServiceLabels(labels: Record<string, string>): void {
  serviceLabels = labels;
}

export const labelSource = (source: string): string =>
  serviceLabels[source] ?? OWN_LABELS[source] ?? source;

export const labelPostLink = (source: string): string =>
  source in serviceLabels && source !== 'feed'
    ? `Open on ${serviceLabels[source]}`
    : 'Open the original';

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
