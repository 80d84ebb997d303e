import pLimit from 'p-limit';
import { ProblemError } from '../../domain/problem.ts';
import { formatNumber, pluralize } from '../../util/wording.ts';
import { type ClientDeps, fetchListing, type Listing } from './client.ts';
import { AT_ONCE } from './pool.ts';
import { createItemFilter } from './posts.ts';
import { describeFaults, type Fault, FeedError } from './problems.ts';
import { type Feed, type FeedSubscription, nameFeed } from './settings.ts';

/** Fetches every feed, and says what each lists. */
export async function checkFeeds(
  subscription: FeedSubscription,
  deps: ClientDeps,
): Promise<string> {
  const { feeds } = subscription;
  const isWanted = createItemFilter(subscription);
  const faults: [Feed, Fault][] = [];
  const remarks = new Map<Feed, string>();

  function describe(feed: Feed, { items, url }: Listing): string {
    const kept = items.filter((item) => isWanted(item, feed)).length;
    return [
      `${nameFeed(feed)} lists ${pluralize(items.length, 'item')}`,
      kept < items.length ? `, of which the topic takes ${formatNumber(kept)}` : '',
      url.hostname === new URL(feed.url).hostname ? '' : `, by a redirect to ${url.hostname}`,
    ].join('');
  }

  await pLimit(AT_ONCE).map(feeds, async (feed) => {
    try {
      const listing = await fetchListing(feed.url, {}, deps);
      if (listing) remarks.set(feed, describe(feed, listing));
    } catch (error) {
      if (!(error instanceof FeedError)) throw error;
      faults.push([feed, { kind: error.kind, phrase: error.message }]);
    }
  });
  const problem = describeFaults(faults, feeds.length);
  if (problem) throw new ProblemError(problem);
  return feeds.map((feed) => remarks.get(feed)).join('; ');
}
