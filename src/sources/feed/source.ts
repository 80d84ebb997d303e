import type { FoundGaps, Page, Source } from '../../domain/ports/source.ts';
import type { Store } from '../../domain/ports/store.ts';
import type { Post } from '../../domain/post.ts';
import { ProblemError } from '../../domain/problem.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { iso } from '../../util/time.ts';
import { checkFeeds } from './check.ts';
import { type ClientDeps, fetchListing, type Listing } from './client.ts';
import { backOff, type Cursor, findRollover, listOwed, type Position } from './cursor.ts';
import { findArrivals, markStored } from './identity.ts';
import { mapAsCompleted } from './pool.ts';
import { createItemFilter, toPost } from './posts.ts';
import { describeFaults, type Fault, FeedError } from './problems.ts';
import { type Feed, type FeedSubscription, nameFeed } from './settings.ts';

/** A topic's posts from its feeds. Those that fail are reported once the others have been read. */
export function feedSource(
  subscription: FeedSubscription,
  deps: ClientDeps & { store: Store },
): Source {
  const { topic, feeds } = subscription;
  const { clock, store } = deps;
  const isWanted = createItemFilter(subscription);

  async function* read(saved: unknown, stop: AbortSignal): AsyncIterable<Page> {
    requireKeywords(subscription);
    const now = clock();
    const old = saved as Cursor | undefined;
    let through = old?.through ?? now;
    const positions = new Map(
      feeds.map((feed) => [feed, old?.positions[fingerprintFeed(feed)] ?? {}]),
    );
    const getPosition = (feed: Feed): Position => positions.get(feed) ?? {};

    function makePage(posts: Post[] = [], gaps: FoundGaps = []): Page {
      const entries = feeds.map((feed) => [fingerprintFeed(feed), getPosition(feed)]);
      const cursor: Cursor = { v: 1, through, positions: Object.fromEntries(entries) };
      return { posts, gaps, cursor, through: iso(through), owed: listOwed(cursor) };
    }

    async function fetchFeed(feed: Feed): Promise<[Feed, Listing | FeedError | undefined]> {
      try {
        return [feed, await fetchListing(feed.url, getPosition(feed).validators ?? {}, deps, stop)];
      } catch (error) {
        if (error instanceof FeedError) return [feed, error];
        throw error;
      }
    }

    async function* takeListing(feed: Feed, { items, validators }: Listing): AsyncIterable<Page> {
      const key = `${topic}_${fingerprintFeed(feed)}`;
      const before = await store.feeds.get(key);
      const { arrivals, memory, overlaps } = findArrivals(feed.url, items, before, clock());
      // Saved first, so that after a crash the same items get the same ids and times.
      if (arrivals.length > 0) await store.feeds.update(key, () => memory);

      const gaps = overlaps ? [] : findRollover(feed, getPosition(feed), items, clock());
      const posts = arrivals
        .filter(({ item }) => isWanted(item, feed))
        .map((arrival) => toPost(arrival, feed, topic));
      positions.set(feed, { validators, readAt: now, hadItems: items.length > 0 });
      yield makePage(posts, gaps);
      if (arrivals.length > 0)
        await store.feeds.update(key, (latest) => latest && markStored(latest, arrivals));
    }

    // Failing feeds go last, and those that a poll had no time for go first in the next.
    const rank = (feed: Feed): number => {
      const { failure, readAt = 0 } = getPosition(feed);
      return failure ? now + failure.count : readAt;
    };
    const due = feeds
      .filter((feed) => (getPosition(feed).failure?.retryAt ?? 0) <= now)
      .sort((a, b) => rank(a) - rank(b));

    for await (const [feed, outcome] of mapAsCompleted(due, fetchFeed)) {
      if (stop.aborted) break;
      const position = getPosition(feed);
      if (outcome instanceof FeedError) positions.set(feed, backOff(position, outcome, clock()));
      else if (outcome && !isAlias(feed, outcome)) yield* takeListing(feed, outcome);
      else positions.set(feed, { ...position, readAt: now, failure: undefined });
    }

    const faults = feeds.flatMap((feed): [Feed, Fault][] => {
      const { failure } = getPosition(feed);
      return failure ? [[feed, failure]] : [];
    });
    if (!stop.aborted && faults.length < feeds.length) through = now;
    yield makePage();
    const problem = describeFaults(faults, feeds.length);
    if (problem) throw new ProblemError(problem);
  }

  /** Whether it only redirects to another feed on the list. */
  const isAlias = (feed: Feed, { url }: Listing): boolean =>
    feeds.some((other) => other !== feed && other.url === url.href);

  async function check(): Promise<string> {
    requireKeywords(subscription);
    return checkFeeds(subscription, deps);
  }

  return { name: 'feed', topic, account: fingerprint(topic), limitsFloods: true, read, check };
}

const fingerprintFeed = ({ url }: Feed): string => fingerprint(url);

/** Otherwise such a feed would pass for a silent one. */
function requireKeywords({ feeds, keywords }: FeedSubscription): void {
  const filtered = feeds.find(({ keywordsOnly }) => keywordsOnly);
  if (!filtered || keywords.length > 0) return;
  throw new ProblemError({
    code: 'feed-no-keywords',
    message: `${nameFeed(filtered)} is marked "keywordsOnly", and the topic has no "keywords".`,
    cure: 'Add keywords in topics.json, or remove the mark.',
    needsAction: true,
  });
}
