import { useEffect, useState } from 'preact/hooks';
import type { TopicView } from '../queries/topics.ts';
import { ceilTo, DAY, HOUR, iso, type Span } from '../util/time.ts';
import { buildQueryString } from './api.ts';

/** Everything that the user has chosen. It lives in the URL. `at` and `until` are the period whose posts are shown. */
export type View = Partial<
  Record<
    | 'topic'
    | 'topics'
    | 'range'
    | 'from'
    | 'to'
    | 'source'
    | 'sentiment'
    | 'search'
    | 'theme'
    | 'at'
    | 'until',
    string
  >
>;
export type Change = (patch: View) => void;

export const RANGES = {
  '24h': '24 hours',
  '7d': '7 days',
  '30d': '30 days',
  all: 'All',
  custom: 'Custom',
} as const;
export type Range = keyof typeof RANGES;

const LENGTHS: Partial<Record<Range, number>> = { '24h': DAY, '7d': 7 * DAY, '30d': 30 * DAY };

export interface Period {
  from: number;
  to: number;
}

export const toSpan = ({ from, to }: Period): Span => ({ from: iso(from), to: iso(to) });

export function useView(): [View, Change] {
  const read = (): View => Object.fromEntries(new URLSearchParams(location.search));
  const [view, setView] = useState(read);
  useEffect(() => addEventListener('popstate', () => setView(read())), []);
  const change: Change = (patch) => {
    history.pushState(null, '', `?${buildQueryString({ ...read(), ...patch })}`);
    setView(read());
  };
  return [view, change];
}

export function parsePeriod(from = '', to = ''): Period | undefined {
  const period = { from: Date.parse(from), to: Date.parse(to) };
  return period.from >= 0 && period.from < period.to ? period : undefined;
}

export function chooseRange(view: View, topic?: TopicView): Range {
  if (parsePeriod(view.from, view.to)) return 'custom';
  if (view.range && view.range !== 'custom' && Object.hasOwn(RANGES, view.range))
    return view.range as Range;
  return topic?.polled === false ? 'all' : '24h';
}

export function choosePeriod(view: View, topic: TopicView, now: number): Period {
  const to = ceilTo(HOUR, now);
  const length = LENGTHS[chooseRange(view, topic)];
  const all = parsePeriod(topic.from, topic.polled ? iso(to) : topic.to);
  const custom = parsePeriod(view.from, view.to);
  if (custom) return custom;
  if (length === undefined && all) return all;
  return { from: to - (length ?? DAY), to };
}
