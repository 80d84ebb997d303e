// Whether an alert was called for.
import { detectSpike } from '../../src/alerts/detectors/spike.ts';
import type { Alert } from '../../src/domain/alert.ts';
import { SLOT } from '../../src/domain/rollup.ts';
import { DAY, HOUR, MINUTE } from '../../src/util/time.ts';
import { type Mood, USUAL_SHARE } from './moods.ts';
import { countTruth, minuteOf, type Topic } from './topic.ts';

/** A mood that wanders this far above the usual has really turned. */
const REAL_TURN = 0.1;

export const givesShare = ({ kind, message }: Alert): boolean =>
  kind === 'negative' || (kind === 'spike' && /\d%/.test(message) && message.includes('negative'));

/** Whether reading every post would have given no reason for an alert, in a run without an incident. */
export function isFalse(alert: Alert, topic: Topic, mood: Mood, firstPoll: number): boolean {
  const from = Date.parse(alert.from);
  const to = Date.parse(alert.to);
  if (alert.kind === 'negative') {
    return mood === 'steady' || countTruth(topic, from, to).negativeShare < USUAL_SHARE + REAL_TURN;
  }
  if (alert.kind !== 'spike') return false;
  // The detector's history starts with the first poll's week of counts, or else with its day of posts.
  const starts = [firstPoll - 7 * DAY, firstPoll - DAY, findFirstPost(topic, firstPoll - DAY)];
  return starts.every((known) => !hasSpike(topic, known, to));
}

function findFirstPost(topic: Topic, from: number): number {
  const minutes = topic.posts.subarray(minuteOf(topic, from)).findIndex((posts) => posts > 0);
  return from + Math.max(0, minutes) * MINUTE;
}

/** Whether the true counts since `known` make a spike within half an hour of `time`. */
function hasSpike(topic: Topic, known: number, time: number): boolean {
  const toSlot = (at: number): number => Math.floor((at - topic.origin) / SLOT);
  const last = toSlot(time + HOUR / 2);
  const counts = Float64Array.from({ length: last }, (_, slot) => {
    const start = topic.origin + slot * SLOT;
    return countTruth(topic, start, start + SLOT).total;
  }).fill(Number.NaN, 0, toSlot(known));

  for (let end = toSlot(time - HOUR / 2); end <= last; end++) {
    if (detectSpike(counts, { end, seen: end * SLOT })) return true;
  }
  return false;
}
