import { describe, expect, test } from 'vitest';
import { isWaiting } from '../../src/domain/result.ts';
import { collect, groupBy } from '../../src/util/iterate.ts';
import { floorTo, HOUR, iso, MINUTE, SECOND, toDay } from '../../src/util/time.ts';
import { startBluesky } from '../support/bluesky-server.ts';
import { startFeeds } from '../support/feed-server.ts';
import { startHackerNews } from '../support/hackernews-server.ts';
import { startMastodon } from '../support/mastodon-server.ts';
import { rollupsAndRecount } from '../support/parts.ts';
import { simulate } from '../support/simulation.ts';
import { following } from '../support/twitter-context.ts';
import { startX } from '../support/x-server.ts';

const X_FAULTS = [
  'rate-limit',
  'usage-cap',
  'credits-depleted',
  'unauthorized',
  'empty-page',
  'empty-page',
  'cut',
];

async function twitter({ clock, faulty, pick }, sampling = 'off') {
  const daily = pick(sampling === 'off' ? [150, 400, 5000] : [100, 200]);
  const bought = {};
  let counted = 0;
  const tick = () => {
    const billed = x.counters.posts + x.counters.counts;
    bought[today] = (bought[today] ?? 0) + billed - counted;
    [counted, today] = [billed, toDay(iso(clock()))];
  };
  let today = toDay(iso(clock()));
  const fault = () => {
    tick();
    return faulty(0.08) ? pick(X_FAULTS) : undefined;
  };
  const x = await startX({ clock, fault, shortPages: 0.2, indexDelayMs: 20_000 });
  Object.defineProperty(x.options.counts, 'fault', {
    get() {
      tick();
      return faulty(0.1) ? pick([403, 429, 500]) : undefined;
    },
  });
  return {
    add: (topic, text, at) => x.add({ text: `#${topic} ${text}`, at }),
    follow: (context) => following(context, x, { a: '#a', b: '#b' }, { daily, sampling }),
    checkLimits() {
      const busiestDay = Math.max(...Object.values(bought));
      expect(busiestDay).toBeGreaterThan(0);
      expect(busiestDay).toBeLessThanOrEqual(daily);
    },
    close: () => x.close().then(tick),
  };
}

async function hackernews({ clock, faulty, pick }) {
  const fault = () => (faulty(0.03) ? pick(['rate-limit', 'forbidden', 'cut']) : undefined);
  const server = await startHackerNews({ clock, fault });
  return {
    timeStep: SECOND,
    add: (topic, text, at) =>
      server.add({
        text: `${pick([topic, `${topic}2`, `${topic} ${topic}2`])} ${text}`,
        at,
        arrives: at + pick([0, 0, 40 * MINUTE]),
      }),
    follow: (context) => server.follow(context, { a: ['a', 'a2'], b: ['b', 'b2'] }),
    checkLimits: () => expect(server.counters.refused).toBe(0),
    close: server.close,
  };
}

async function mastodon({ clock, faulty, pick }) {
  const fault = () => (faulty(0.03) ? pick(['rate-limit', 'unauthorized', 'cut']) : undefined);
  const server = await startMastodon({
    clock,
    fault,
    rateLimit: pick([30, 300]),
    pagingLimit: pick([30, 300]),
  });
  return {
    add: (topic, text, at) =>
      server.add({
        text: `${pick([`#${topic}`, `#${topic}2`, `#${topic} #${topic}2`])} ${text}`,
        at,
        arrives: at + pick([0, 0, 40 * MINUTE]),
        fetched: pick([true, false]),
      }),
    follow: (context) => server.follow(context, { a: ['a', 'a2'], b: ['b', 'b2'] }),
    checkLimits() {
      // The server refuses a request that is past either of its rate limits.
      expect(server.counters.paging).toBeGreaterThan(0);
      expect(server.counters.refused).toBe(0);
    },
    close: server.close,
  };
}

async function feed({ clock, faulty, pick }) {
  const fault = () => (faulty(0.05) ? pick(['rate-limit', 404, 'html', 'cut']) : undefined);
  const server = await startFeeds({ clock, fault, window: pick([30, 60]) });
  // An empty feed cannot show that it has rolled over.
  const topics = { a: ['a', 'a2'], b: ['b'] };
  for (const name of Object.values(topics).flat()) server.add({ feed: name, text: '', at: 1e12 });
  return {
    add: (topic, text, at) => server.add({ feed: pick(topics[topic]), text, at }),
    follow: (context) => server.follow(context, topics),
    checkLimits: () => expect(server.counters.unchanged).toBeGreaterThan(0),
    close: server.close,
  };
}

async function bluesky({ clock, faulty, pick }) {
  const fault = () => (faulty(0.1) ? pick(['rate-limit', '500', 'cut']) : undefined);
  const server = await startBluesky({ clock, fault });
  return {
    add: (topic, text, at) =>
      server.add({ text: `${topic} ${text}`, at, indexDelay: pick([0, 0, 0, 10 * MINUTE]) }),
    follow: (context) => server.follow(context, { a: ['a'], b: ['b'] }),
    checkLimits() {
      // The server refuses a lookup of over 25 posts.
      expect(server.counters.lookups).toBeGreaterThan(0);
      expect(server.counters.refused).toBe(0);
    },
    close: server.close,
  };
}

describe.each([
  ['Hacker News', hackernews],
  ['X', twitter],
  ['Mastodon', mastodon],
  ['Bluesky', bluesky],
  ['feeds', feed],
])('through faults, budgets and crashes, with %s', (_, service) => {
  // Together, because much of a run is spent waiting to retry a request.
  test.concurrent.each([1, 2, 3, 12, 28, 76])(
    'every post is stored once, owed or in a gap (seed %i)',
    async (seed) => {
      const world = await simulate(seed, service);
      const { store, written } = world;
      const results = await collect(store.results.list({}));
      const ids = new Set(results.map(({ postId }) => postId));
      const [cursors, gaps] = [await store.cursors.all(), await store.gaps.list()];

      const lost = written.filter(({ id, topic, at }) => {
        const { owed = [], through = '' } = cursors.get(`${topic}_${service.name}`);
        const unread = [...owed, ...gaps.filter((gap) => gap.topic === topic)];
        return (
          !ids.has(id) && at < through && !unread.some(({ from, to }) => from <= at && at < to)
        );
      });
      expect(lost).toEqual([]);

      // A post that is stored twice, under another topic or time, or that nobody wrote, is one too many.
      const writtenById = new Map(written.map((post) => [post.id, post]));
      const asWritten = [...ids].map((id) => writtenById.get(id));
      expect(
        results.map(({ postId, topic, createdAt }) => ({ id: postId, topic, at: createdAt })),
      ).toEqual(asWritten);

      const backlog = new Set((await collect(store.backlog.pages())).flat().map(({ id }) => id));
      expect(results.filter((result) => isWaiting(result) && !backlog.has(result.postId))).toEqual(
        [],
      );
      expect(Math.max(...Object.values(world.records))).toBeLessThanOrEqual(world.dailyRecords);
      world.service.checkLimits();

      for (const topic of ['a', 'b']) {
        const [kept, recounted] = await rollupsAndRecount(store, topic);
        expect(kept).toEqual(recounted);
      }

      // A run in which nothing went wrong, or nothing was read, would prove nothing.
      expect(Math.min(world.crashes, world.faults)).toBeGreaterThan(0);
      expect(ids.size).toBeGreaterThan(written.length / 10);
    },
  );
});

describe('through faults, budgets and crashes, with X sampled', () => {
  test.concurrent.each([1, 2, 3, 12])(
    'every post is stored once, counted, owed or in a gap (seed %i)',
    async (seed) => {
      const world = await simulate(seed, (given) => twitter(given, 'auto'));
      const { store, written } = world;
      const results = await collect(store.results.list({}));
      const ids = new Set(results.map(({ postId }) => postId));
      expect(ids.size).toBe(results.length);
      world.service.checkLimits();

      let sampledHours = 0;
      for (const topic of ['a', 'b']) {
        const [kept, recounted] = await rollupsAndRecount(store, topic);
        expect(kept).toEqual(recounted);

        const { owed, through } = await store.cursors.get(`${topic}_twitter`);
        const unread = [...owed, ...(await store.gaps.list()).filter((gap) => gap.topic === topic)];
        const hours = await store.rollups.list({ topic, period: 'hour' });
        const ofTopic = written.filter((post) => post.topic === topic);
        for (const [start, posts] of groupBy(ofTopic, ({ at }) => floorTo(HOUR, Date.parse(at)))) {
          const end = iso(start + HOUR);
          if (end > through || unread.some(({ from, to }) => from < end && iso(start) < to))
            continue;
          const { total = 0, sample } = hours.find((hour) => hour.start === iso(start)) ?? {};
          if (sample?.rough) continue;
          expect([end, Math.round(sample?.total ?? total)]).toEqual([end, posts.length]);
          if (total < posts.length) sampledHours++;
        }
      }
      expect(Math.min(world.crashes, world.faults, sampledHours)).toBeGreaterThan(0);
    },
  );
});
