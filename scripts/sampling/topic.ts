// The truth about a made-up topic: how many posts each minute has, and how many of them are negative.
import { HOUR, MINUTE } from '../../src/util/time.ts';
import { drawPoisson, drawsFor } from './draws.ts';

export interface Topic {
  /** Also the word that finds its posts. */
  name: string;
  seed: string;
  /** The time of the first minute, which is a midnight. */
  origin: number;
  /** The posts to expect in each minute. */
  rates: Float64Array;
  posts: Int32Array;
  negative: Int32Array;
}

export const INCIDENTS = {
  outage: { timesVolume: 6, negativeShare: 0.7, duration: 2 * HOUR },
  turn: { timesVolume: 1, negativeShare: 0.65, duration: 2 * HOUR },
};

export type IncidentKind = keyof typeof INCIDENTS;

export const minuteOf = ({ origin }: Topic, time: number): number =>
  Math.floor((time - origin) / MINUTE);

export function createTopic(given: Omit<Topic, 'posts' | 'negative'>, shares: Float64Array): Topic {
  const { length } = given.rates;
  const topic = { ...given, posts: new Int32Array(length), negative: new Int32Array(length) };
  drawMinutes(topic, 0, length, (minute) => shares[minute] as number);
  return topic;
}

/** A copy that is the same until `start`, which is a whole minute. */
export function addIncident(topic: Topic, kind: IncidentKind, start: number): Topic {
  const { timesVolume, negativeShare, duration } = INCIDENTS[kind];
  const from = minuteOf(topic, start);
  const to = minuteOf(topic, start + duration);
  const changed = structuredClone(topic);
  changed.rates.set(
    topic.rates.subarray(from, to).map((rate) => rate * timesVolume),
    from,
  );
  drawMinutes(changed, from, to, () => negativeShare);
  return changed;
}

function drawMinutes(
  topic: Topic,
  from: number,
  to: number,
  getShare: (minute: number) => number,
): void {
  const random = drawsFor(topic.seed, 'minutes', from);
  for (let minute = from; minute < to; minute++) {
    const rate = topic.rates[minute] as number;
    const negative = drawPoisson(random, rate * getShare(minute));
    topic.negative[minute] = negative;
    topic.posts[minute] = negative + drawPoisson(random, rate * (1 - getShare(minute)));
  }
}

/** What reading every post of the whole minutes between two times would find. */
export function countTruth(
  topic: Topic,
  from: number,
  to: number,
): { total: number; negativeShare: number } {
  const add = (counts: Int32Array): number =>
    counts.subarray(minuteOf(topic, from), minuteOf(topic, to)).reduce((a, b) => a + b, 0);
  const total = add(topic.posts);
  return { total, negativeShare: add(topic.negative) / total };
}
