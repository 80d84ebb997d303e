// What every live source must do, whatever its service.
import { describe, expect, test } from 'vitest';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { HOUR, MINUTE } from '../../src/util/time.ts';
import { startBluesky } from '../support/bluesky-server.ts';
import { startFeeds } from '../support/feed-server.ts';
import { startHackerNews } from '../support/hackernews-server.ts';
import { startMastodon } from '../support/mastodon-server.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { closing, contextOn, NOON, never, stored } from '../support/parts.ts';
import { addPosts, following } from '../support/twitter-context.ts';
import { startX } from '../support/x-server.ts';

const SOURCES = [
  {
    name: 'hackernews',
    start: startHackerNews,
    follow: (context, server) => server.follow(context),
  },
  { name: 'twitter', start: startX, follow: following, repost: { retweet: true } },
  {
    name: 'mastodon',
    start: startMastodon,
    follow: (context, server) => server.follow(context),
    repost: { reblog: { id: '1' } },
  },
  {
    name: 'bluesky',
    start: startBluesky,
    follow: (context, server) => server.follow(context),
    repost: { collection: 'app.bsky.feed.repost' },
  },
  { name: 'feed', start: startFeeds, follow: (context, server) => server.follow(context) },
];

describe.each(SOURCES)('$name', ({ name, start, follow, repost }) => {
  async function world() {
    const [tables, time] = [memoryTables(), { now: NOON }];
    const clock = () => time.now;
    const server = await closing(start({ clock }));
    const process = () => follow(contextOn(tables, { clock }), server);
    /** A new process polls after `wait`. */
    async function pollAfter(wait) {
      time.now += wait;
      return (await poll(process(), { stop: never }))[0];
    }
    return { server, time, process, pollAfter, results: () => stored(process()) };
  }

  test('publishes each post once, across pages, polls, restarts and time away', async () => {
    const { server, pollAfter, results } = await world();
    const ids = addPosts(server, 130, NOON - 2 * MINUTE);
    const counts = [(await pollAfter(0)).posts, (await pollAfter(5 * MINUTE)).posts];
    ids.push(...addPosts(server, 250, NOON + 30 * HOUR));
    counts.push((await pollAfter(60 * HOUR)).posts, (await pollAfter(5 * MINUTE)).posts);
    expect(counts).toEqual([130, 0, 250, 0]);
    expect((await results()).map(({ postId }) => postId).sort()).toEqual(ids.sort());
  });

  // Feeds and Hacker News have no reposts, and their edits are not followed.
  test.runIf(repost)('gives the text as typed and its latest edit, and no repost', async () => {
    const { server, pollAfter, results } = await world();
    const id = server.add({ text: '#Azure typo', at: NOON - 5 * MINUTE });
    server.add({ text: '#Azure again', at: NOON - 5 * MINUTE, ...repost });
    await pollAfter(0);
    server.edit(id, '#Azure Q&A <b> &lt;');
    await pollAfter(5 * MINUTE);
    expect(await results()).toMatchObject([
      {
        source: name,
        postId: id,
        text: '#Azure Q&A <b> &lt;',
        url: expect.stringContaining(id.split('/').at(-1)),
      },
    ]);
  });

  test('asks nothing before a rate limit resets', async () => {
    const { server, pollAfter } = await world();
    server.fail('rate-limit');
    expect((await pollAfter(0)).problem).toMatchObject({
      code: `${name}-rate-limit`,
      deferred: true,
    });
    await pollAfter(4 * MINUTE);
    expect(server.counters.requests).toBe(1);
    expect((await pollAfter(15 * MINUTE)).problem).toBeUndefined();
  });

  test.each(['500', 'html', 'cut', 'unauthorized'])(
    'reports %s with a cure, to a check too, and loses nothing',
    async (fault) => {
      const { server, process, pollAfter } = await world();
      addPosts(server, 5, NOON - 2 * MINUTE);
      server.options.fault = () => fault;
      const { problem } = await pollAfter(0);
      expect(problem).toMatchObject({
        code: expect.stringMatching(`^${name}-`),
        cure: expect.stringContaining(name.toUpperCase()),
      });
      await expect(process().sources[0].check()).rejects.toThrow(problem.cure);
      server.options.fault = undefined;
      expect((await pollAfter(20 * MINUTE)).posts).toBe(5);
    },
  );
});
