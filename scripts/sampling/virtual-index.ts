// Posts for the loopback X that are made when asked for, and the same each time, so that a million need no memory.
import type { Sentiment } from '../../src/domain/ports/scorer.ts';
import { type Clock, MINUTE } from '../../src/util/time.ts';
import { firstIdAt, type PostIndex, type StoredPost, timeOf } from '../../test/support/x-posts.ts';
import type { Matcher } from '../../test/support/x-query.ts';
import { drawExponential, drawsFor } from './draws.ts';
import { minuteOf, type Topic } from './topic.ts';

/** Of the posts that are not negative. */
const POSITIVE_SHARE = 0.4;

/** The low bits of an id hold the post's place in its minute, and then its topic. */
export const MAX_TOPICS = 8;
const PLACES = 2 ** 22 / MAX_TOPICS;

interface VirtualPost {
  at: number;
  /** The low bits of its id. */
  sequence: number;
  sentiment: Sentiment;
}

const idOf = ({ at, sequence }: VirtualPost): bigint => firstIdAt(at) + BigInt(sequence);

const searchable = ({ name }: Topic) => ({
  words: ` ${name} `,
  lang: 'en',
  authorId: '',
  retweet: false,
});

/** A query finds the first topic whose name it matches. */
export function virtualIndex(topics: readonly Topic[], clock: Clock): PostIndex {
  /** The minutes that hold posts between two ids, newest first. `list` makes those posts, oldest first. */
  function* listMinutes(matches: Matcher, since: bigint, wanted: bigint) {
    const number = topics.findIndex((topic) => matches(searchable(topic)));
    const topic = topics[number];
    if (!topic) return;
    const present = firstIdAt(clock());
    const until = wanted < present ? wanted : present;
    const first = minuteOf(topic, timeOf(since + 1n));
    for (let minute = minuteOf(topic, timeOf(until - 1n)); minute >= first; minute--) {
      const size = topic.posts[minute];
      if (!size) continue;
      const start = topic.origin + minute * MINUTE;
      const isWhole = since < firstIdAt(start) && firstIdAt(start + MINUTE) <= until;
      const list = (): VirtualPost[] => {
        const posts = makePosts(topic, number, minute);
        return posts.slice(countBelow(posts, since + 1n), countBelow(posts, until));
      };
      yield { topic, list, size: isWhole ? size : undefined };
    }
  }

  return {
    find(matches, since, until, limit) {
      const found: StoredPost[] = [];
      for (const { topic, list } of listMinutes(matches, since, until)) {
        const newest = list()
          .slice(found.length - limit)
          .reverse();
        found.push(...newest.map((post) => toStored(topic, post)));
        if (found.length === limit) break;
      }
      return found;
    },
    count(matches, since, until) {
      let count = 0;
      for (const { size, list } of listMinutes(matches, since, until))
        count += size ?? list().length;
      return count;
    },
  };
}

/** A minute's posts, at random times and with the negative ones at random among them. */
function makePosts(topic: Topic, topicNumber: number, minute: number): VirtualPost[] {
  const random = drawsFor(topic.seed, 'posts', minute);
  const size = topic.posts[minute] as number;
  let negativeLeft = topic.negative[minute] as number;

  // Sums of exponential gaps, scaled to the minute, are uniform times that need no sorting.
  const offsets = new Float64Array(size);
  let length = drawExponential(random);
  for (let place = 0; place < size; place++) {
    offsets[place] = length;
    length += drawExponential(random);
  }

  const posts: VirtualPost[] = [];
  for (let place = 0; place < size; place++) {
    const isNegative = random() * (size - place) < negativeLeft;
    if (isNegative) negativeLeft--;
    const otherwise = random() < POSITIVE_SHARE ? 'positive' : 'neutral';
    posts.push({
      at:
        topic.origin + minute * MINUTE + Math.floor((MINUTE * (offsets[place] as number)) / length),
      sequence: Math.floor((place * PLACES) / size) * MAX_TOPICS + topicNumber,
      sentiment: isNegative ? 'negative' : otherwise,
    });
  }
  return posts;
}

function countBelow(posts: readonly VirtualPost[], id: bigint): number {
  let [low, high] = [0, posts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (idOf(posts[middle] as VirtualPost) < id) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Each has an author and a text of its own, as the detectors count a repeat of either only once. */
function toStored(topic: Topic, post: VirtualPost): StoredPost {
  const id = idOf(post);
  return {
    ...searchable(topic),
    id,
    at: post.at,
    authorId: String(id),
    draft: { text: `${post.sentiment} ${id}` },
    history: [String(id)],
    visibleFrom: post.at,
    visibleUntil: Infinity,
  };
}

export const readSentiment = (text: string): Sentiment => text.split(' ')[0] as Sentiment;
