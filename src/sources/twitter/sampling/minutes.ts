// A topic's posts, minute by minute.
import type { VolumeChange } from '../../../domain/ports/source.ts';
import { SLOT } from '../../../domain/rollup.ts';
import { DAY, HOUR, iso, MINUTE } from '../../../util/time.ts';
import { type IdRange, type Times, toTimes } from '../range.ts';
import { observe, type Rates } from './rates.ts';

/** `from` is the start of a slot. The last minute may be cut short. */
export interface Minutes extends Times {
  posts: number[];
  rough?: boolean;
}

export const createMinutes = ({ from, to }: Times): Minutes => ({
  from,
  to,
  posts: Array(Math.max(0, Math.ceil((to - from) / MINUTE))).fill(0),
});

export interface Stretch extends Times {
  posts: number;
}

/** The minutes within a span, oldest first. One that is cut has its part of the posts. */
export function listMinutes(minutes: Minutes, within: Times): Stretch[] {
  const stretches: Stretch[] = [];
  const first = Math.max(0, Math.floor((within.from - minutes.from) / MINUTE));
  for (let index = first; index < minutes.posts.length; index++) {
    const start = minutes.from + index * MINUTE;
    const end = Math.min(start + MINUTE, minutes.to);
    const [from, to] = [Math.max(start, within.from), Math.min(end, within.to)];
    if (from >= to) break;
    stretches.push({
      from,
      to,
      posts: ((minutes.posts[index] ?? 0) * (to - from)) / (end - start),
    });
  }
  return stretches;
}

/** The minutes within some ranges of ids, oldest first. */
export const listMinutesIn = (minutes: Minutes, newestFirst: readonly IdRange[]): Stretch[] =>
  newestFirst.toReversed().flatMap((range) => listMinutes(minutes, toTimes(range)));

export const sumPosts = (stretches: readonly Stretch[]): number =>
  stretches.reduce((sum, { posts }) => sum + posts, 0);

export const sumTime = (spans: readonly Times[]): number =>
  spans.reduce((sum, { from, to }) => sum + to - from, 0);

export function toVolumes(minutes: Minutes, slots: Iterable<number>): VolumeChange[] {
  return [...slots].map((start) => {
    const posts = Math.round(sumPosts(listMinutes(minutes, { from: start, to: start + SLOT })));
    return { start: iso(start), ...(posts > 0 && { volume: { posts, rough: minutes.rough } }) };
  });
}

/** The rates that the end of a long count shows. */
export function measureRates(minutes: Minutes): Rates {
  const measure = (duration: number): number => {
    const last = listMinutes(minutes, { from: minutes.to - duration, to: minutes.to });
    return (sumPosts(last) * DAY) / sumTime(last);
  };
  return { usual: measure(DAY), recent: measure(2 * HOUR), observed: DAY };
}

export const observeAll = (
  rates: Rates | undefined,
  stretches: readonly Stretch[],
): Rates | undefined =>
  stretches.reduce((before, { from, to, posts }) => observe(before, posts, to - from), rates);
