import type { Incident } from '../domain/alert.ts';
import { SLOT } from '../domain/rollup.ts';
import { iso, MINUTE } from '../util/time.ts';
import { detectSpike } from './detectors/spike.ts';

export interface Reading {
  time: number;
  value: number;
}

export interface Spike {
  at: string;
  kind: 'spike';
  posts: number;
  usualPosts: number;
  minutes: number;
}

/** Runs the spike detector over readings in order of time. It sees each once, and never a later one. */
export async function* backtest(
  readings: AsyncIterable<Reading> | Iterable<Reading>,
): AsyncIterable<Spike> {
  const counts: number[] = [];
  let first = Number.NaN;
  let previous = Number.NaN;
  let step = Infinity;
  let open: Incident | undefined;
  for await (const { time, value } of readings) {
    if (counts.length === 0) first = time;
    else if (time > previous) step = Math.min(step, time - previous);
    previous = time;

    // Rows further apart than a slot are spread over the slots between. Rows that are missing leave theirs unknown.
    const end = Math.round((time - first) / SLOT) + 1;
    const spread = Math.max(1, Math.min(Math.round(step / SLOT), end - counts.length));
    while (counts.length < end) counts.push(Number.NaN);
    for (let at = end - spread; at < end; at++) counts[at] = (counts[at] || 0) + value / spread;
    // A first row's span is unknown until the second comes.
    if (spread > 1 && end === spread + 1) counts[0] = Number.NaN;

    const spike = detectSpike(counts, { end, seen: time, open });
    open = spike?.incident ?? open;
    if (!spike?.transition) continue;
    const { posts, usual, slots } = spike.volume;
    yield {
      at: iso(time),
      kind: 'spike',
      posts: Math.round(posts),
      usualPosts: Math.round(usual),
      minutes: (slots * SLOT) / MINUTE,
    };
  }
}
