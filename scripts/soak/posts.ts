// The soak's made-up posts.
import type { Random } from '../../src/util/random.ts';
import { floorTo, SECOND } from '../../src/util/time.ts';
import type { NewPost } from './sources.ts';

/** Followed on every source. */
export const TOPIC = 'azure';
/** Followed on X alone, where it has more posts than the budget buys. */
export const SAMPLED_TOPIC = 'busy';

const STREAMS = [
  { topic: TOPIC, source: 'bluesky', percent: 43 },
  { topic: TOPIC, source: 'hackernews', percent: 15 },
  { topic: TOPIC, source: 'twitter', percent: 5 },
  { topic: TOPIC, source: 'mastodon', percent: 10 },
  { topic: TOPIC, source: 'feed', percent: 2 },
  { topic: SAMPLED_TOPIC, source: 'twitter', percent: 25 },
];
export const STREAM_COUNT = STREAMS.length;

const DRAWS = STREAMS.flatMap((stream) => Array<typeof stream>(stream.percent).fill(stream));
const OPINIONS = ['I love', 'I hate', 'There is news of'];
const THINGS = ['portal', 'billing', 'support', 'new region'];

/** Each text ends in its post's number, which is how the checks know it again. */
export function writePost(number: number, time: number, random: Random): NewPost {
  const { topic, source } = random.pick(DRAWS);
  const text = `${random.pick(OPINIONS)} the ${random.pick(THINGS)} of #${topic} today, post ${number}`;
  // Hacker News tells time to the second.
  return { topic, source, text, at: floorTo(SECOND, time) };
}

export const readPostNumber = (text: string): number => Number(/post (\d+)$/.exec(text)?.[1]);
