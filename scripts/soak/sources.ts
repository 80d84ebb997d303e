// Every source on loopback, on one clock.
import type { Clock } from '../../src/util/time.ts';
import { startX, X_BEARER } from '../../test/support/x-server.ts';
import type { Faults } from './faults.ts';

const NO_LIMIT = 1e9;

export interface NewPost {
  source: string;
  topic: string;
  text: string;
  at: number;
}

/** What is used here of the free sources' servers. */
interface Server {
  url: string;
  streamUrl: string;
  address(feed: string): string;
  add(post: { text: string; at: number; feed?: string }): string;
  close(): Promise<void>;
}

// By a computed name, because these servers are written without types, as tests are.
async function startServer(file: string, start: string, options: object): Promise<Server> {
  const server = await import(`../../test/support/${file}.ts`);
  return server[start](options);
}

export type Sources = Awaited<ReturnType<typeof startSources>>;

export async function startSources(clock: Clock, faults?: Faults) {
  const failWith =
    <const T extends string>(...kinds: T[]) =>
    () =>
      faults?.choose(...kinds);
  const x = await startX({
    clock,
    rateLimit: NO_LIMIT,
    fault: failWith('500', 'text', 'html', 'reset', 'cut', 'empty-page'),
  });
  const options = { clock, fault: failWith('500', 'html', 'cut') };
  const mastodon = await startServer('mastodon-server', 'startMastodon', {
    ...options,
    rateLimit: NO_LIMIT,
    pagingLimit: NO_LIMIT,
  });
  const bluesky = await startServer('bluesky-server', 'startBluesky', options);
  const hackernews = await startServer('hackernews-server', 'startHackerNews', options);
  const feeds = await startServer('feed-server', 'startFeeds', { ...options, window: 4000 });

  return {
    x,
    settings: {
      TWITTER_BEARER_TOKEN: X_BEARER.bearerToken,
      TWITTER_API_URL: x.url,
      MASTODON_SERVER: mastodon.url,
      BLUESKY_JETSTREAM_URL: bluesky.streamUrl,
      BLUESKY_API_URL: bluesky.url,
      HACKERNEWS_API_URL: hackernews.url,
    },

    /** An entry of `topics.json` that follows its own name on every source. */
    describeTopic: (name: string) => ({
      name,
      twitter: `#${name}`,
      mastodon: [name],
      keywords: [name],
      feeds: [feeds.address(name)],
    }),

    publish({ source, topic, text, at }: NewPost): void {
      const server = { twitter: x, mastodon, bluesky, hackernews }[source];
      if (source === 'feed') feeds.add({ feed: topic, text, at });
      else server?.add({ text, at });
    },

    close: () => Promise.all([x, mastodon, bluesky, hackernews, feeds].map(({ close }) => close())),
  };
}
