import type { FoundGaps, Page, Source } from '../../domain/ports/source.ts';
import type { Post } from '../../domain/post.ts';
import { ProblemError } from '../../domain/problem.ts';
import { createMatcher } from '../../text/keywords.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { type Clock, DAY, HOUR, iso, MINUTE, SECOND } from '../../util/time.ts';
import { formatDuration } from '../../util/wording.ts';
import { countRequestsOfPoll, LEAST_TO_POLL, REQUESTS_AN_HOUR, refill } from './allowance.ts';
import { createClient, type HackerNewsClient } from './client.ts';
import { describeProgress, identifyKeyword, LOOKBACK, openCursor } from './cursor.ts';
import { getStoryLink, getTime, type Item, toPost } from './item.ts';
import { advance, planPass } from './pass.ts';
import { markSeen, type Seen } from './seen.ts';
import type { HackerNewsSubscription } from './settings.ts';
import { describeStall, isStalled, trackStall } from './stall.ts';

const USUAL_POLL_INTERVAL = 5 * MINUTE;

interface Deps {
  clock: Clock;
  retentionDays?: number;
  /** Makes the client for an address. */
  connect?: (url: string, clock: Clock) => HackerNewsClient;
}

/** Each topic's stories and comments, from one search for each of its keywords. */
export function createHackerNewsSources(
  subscriptions: readonly HackerNewsSubscription[],
  deps: Deps,
): Source[] {
  const requests = subscriptions.map(({ keywords }) => countRequestsOfPoll(keywords));
  const requestsOfAll = requests.reduce((sum, count) => sum + count, 0);
  return subscriptions.map((subscription) => createSource(subscription, requestsOfAll, deps));
}

function createSource(
  { topic, keywords, url }: HackerNewsSubscription,
  requestsOfAll: number,
  { clock, retentionDays = Infinity, connect = createClient }: Deps,
): Source {
  const client = connect(url, clock);
  const hasKeyword = createMatcher(keywords);
  const keywordsByKey = new Map(keywords.map((keyword) => [identifyKeyword(keyword), keyword]));
  const share = countRequestsOfPoll(keywords) / requestsOfAll;

  async function* read(saved: unknown, stop: AbortSignal): AsyncIterable<Page> {
    const now = clock();
    const since = now - Math.min(LOOKBACK, retentionDays * DAY);
    const cursor = openCursor(saved, [...keywordsByKey.keys()], since);
    const allowance = refill(cursor.allowance, share, now);
    if (allowance.requests < LEAST_TO_POLL) return;
    cursor.allowance = allowance;

    // Asked first: what the index lacks must not pass for a time without posts.
    allowance.requests--;
    const indexed = await client.findNewest();
    if (indexed !== undefined) cursor.stall = trackStall(cursor.stall, indexed, now);

    const queue = [...cursor.positions];
    while (allowance.requests >= 1 && !stop.aborted) {
      const before = queue.shift();
      if (!before) break;
      const pass = before.pass ?? planPass(before, cursor, indexed ?? before.since, now);
      allowance.requests--;
      const keyword = keywordsByKey.get(before.key) ?? '';
      const { items, isFull } = await client.search(keyword, pass.from, pass.to);
      const { position, crowded } = advance(
        before,
        pass,
        { times: items.map(getTime), isFull },
        now,
      );

      cursor.positions = [...cursor.positions.filter((other) => other !== before), position];
      // A pass that an earlier poll began has not seen what is new since.
      if (position.pass || pass.indexed < (indexed ?? 0)) queue.push(position);
      const posts = takeNewPosts(items, cursor.seen);
      yield { posts, gaps: listGaps(crowded), ...describeProgress(cursor, now) };
    }
    if (indexed !== undefined && isStalled(indexed, now))
      throw new ProblemError(describeStall(indexed, now));
  }

  /** The search finds more than it is asked for, so each item is matched again here. */
  function takeNewPosts(items: Item[], seen: Seen): Post[] {
    return items.flatMap((item) => {
      const post = toPost(item, topic);
      const isMatch = hasKeyword(post.text) || hasKeyword(getStoryLink(item));
      return isMatch && post.text && markSeen(seen, Number(post.id), getTime(item)) ? post : [];
    });
  }

  async function check(): Promise<string | undefined> {
    const now = clock();
    const indexed = await client.findNewest();
    await client.search(keywords[0] ?? '', now - MINUTE, now);
    if (indexed !== undefined && isStalled(indexed, now))
      return describeStall(indexed, now).message;
    const round = (requestsOfAll / REQUESTS_AN_HOUR) * HOUR;
    return round > USUAL_POLL_INTERVAL
      ? `with so many keywords, its rate limit lets each be searched only once in ${formatDuration(round)}`
      : undefined;
  }

  return { name: 'hackernews', topic, account: fingerprint(url), limitsFloods: true, read, check };
}

function listGaps(crowded?: number): FoundGaps {
  if (crowded === undefined) return [];
  const reason = 'The search of Hacker News gives at most 1,000 items of one second.';
  return [{ from: iso(crowded), to: iso(crowded + SECOND), reason }];
}
