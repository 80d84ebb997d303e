import { Agent } from 'node:http';
import { TwitterApi } from 'twitter-api-v2';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { CountOptions } from './x-counts.ts';
import { firstIdAt } from './x-posts.ts';
import { startX, X_BEARER, X_OAUTH } from './x-server.ts';

const MINUTE = 60_000;
const NOW = Date.parse('2026-03-10T12:00:00Z');
const ago = (minutes: number) => new Date(NOW - minutes * MINUTE).toISOString();

/** From 11:55:30 to 11:58:30, which holds three of the five posts about tea. */
const RANGE = { start_time: ago(4.5), end_time: ago(1.5), granularity: 'minute' };

// The SDK speaks plain HTTP only when given a plain agent.
const PLAIN = { httpAgent: new Agent() };
const APP = new TwitterApi(X_BEARER.bearerToken, PLAIN);
const USER = new TwitterApi(
  { ...X_OAUTH, appKey: X_OAUTH.apiKey, appSecret: X_OAUTH.apiSecret },
  PLAIN,
);

interface Counts {
  data?: Record<string, string | number>[];
  meta: Record<string, string | number>;
}

async function setUp(counts?: CountOptions) {
  const time = { now: NOW };
  const x = await startX({ clock: () => time.now, counts });
  onTestFinished(x.close);
  for (const minutes of [4.75, 4.5, 3, 2.5, 1.5])
    x.add({ text: 'tea', at: NOW - minutes * MINUTE });
  x.add({ text: 'coffee', at: NOW - 3 * MINUTE });
  const prefix = `${x.url}/2/tweets/`;
  return {
    x,
    time,
    count: (params: Record<string, string> = {}, client = APP) =>
      client.v2.get<Counts>('counts/recent', { query: 'tea', ...params }, { prefix }),
    search: () => APP.v2.get('search/recent', { query: 'tea' }, { prefix }),
  };
}

const sizes = ({ data }: Counts) => data?.map((bucket) => bucket.tweet_count);

describe("the loopback X's counts", () => {
  it('counts matches from the start up to the end, in buckets that are cut short', async () => {
    const { x, count } = await setUp();
    expect(await count(RANGE)).toEqual({
      data: [
        { start: ago(4.5), end: ago(4), tweet_count: 1 },
        { start: ago(4), end: ago(3), tweet_count: 0 },
        { start: ago(3), end: ago(2), tweet_count: 2 },
        { start: ago(2), end: ago(1.5), tweet_count: 0 },
      ],
      meta: { total_tweet_count: 3 },
    });
    expect(x.counters).toMatchObject({ counts: 1, posts: 0, requests: 0 });
    expect(x.countRequests).toEqual([{ query: 'tea', ...RANGE }]);
  });

  it('gives a week of hours by default, for one read', async () => {
    const { x, count } = await setUp();
    const { data, meta } = await count();
    expect(data).toHaveLength(7 * 24);
    expect(meta).toEqual({ total_tweet_count: 5 });
    expect(x.counters.counts).toBe(1);
  });

  it('leaves out the posts at both ids', async () => {
    const { x, count } = await setUp();
    const ids = [30, 20, 10].map((minutes) => x.add({ text: 'tea', at: NOW - minutes * MINUTE }));
    const { meta } = await count({ since_id: String(ids[0]), until_id: String(ids[2]) });
    expect(meta.total_tweet_count).toBe(1);
  });

  it.each<[string, Record<string, string>]>([
    ['seven days', { start_time: ago(7 * 24 * 60 + 1) }],
    ['10 seconds', { end_time: ago(0.15) }],
    ['in conjunction', { since_id: String(firstIdAt(NOW - MINUTE)), end_time: ago(0.5) }],
    ['must be before', { start_time: ago(5), end_time: ago(5) }],
    ['[second]', { granularity: 'second' }],
    ['[max_results]', { max_results: '10' }],
    ['token', { next_token: 'nonsense' }],
    ['invalid operator', { query: 'tea sample:10' }],
  ])('refuses for nothing, with "%s"', async (words, params) => {
    const { x, count } = await setUp();
    await expect(count(params)).rejects.toMatchObject({
      code: 400,
      errors: [{ message: expect.stringContaining(words) }],
    });
    expect(x.counters.counts).toBe(0);
  });

  it("refuses OAuth 1.0a, and takes the app's token that its key and secret buy", async () => {
    const { x, count } = await setUp();
    await expect(count({}, USER)).rejects.toMatchObject({ code: 403 });
    await expect(count({}, new TwitterApi('wrong', PLAIN))).rejects.toMatchObject({ code: 401 });

    const basic = new TwitterApi({ username: X_OAUTH.apiKey, password: X_OAUTH.apiSecret }, PLAIN);
    const grant = await basic.post(`${x.url}/oauth2/token`, { grant_type: 'client_credentials' });
    expect(
      (await count({}, new TwitterApi(grant.access_token, PLAIN))).meta.total_tweet_count,
    ).toBe(5);
  });

  it('allows 300 requests in 15 minutes, apart from searches', async () => {
    const { x, time, count, search } = await setUp();
    for (let i = 0; i < 300; i++) await count(RANGE);
    await expect(count(RANGE)).rejects.toMatchObject({
      code: 429,
      rateLimit: { limit: 300, remaining: 0, reset: (NOW + 15 * MINUTE) / 1000 },
    });
    expect((await search()).data).toHaveLength(5);
    time.now += 15 * MINUTE;
    await count(RANGE);
    expect(x.counters.counts).toBe(301);
  });

  it('changes its ways while it runs', async () => {
    const { x, count } = await setUp({ spelling: 'post', omitEmpty: true });
    expect(await count(RANGE)).toMatchObject({
      data: [{ post_count: 1 }, { post_count: 2 }],
      meta: { total_post_count: 3 },
    });
    expect(await count({ query: 'cocoa' })).toEqual({ meta: { total_post_count: 0 } });

    x.options.counts = { surplus: 1 };
    expect(sizes(await count(RANGE))).toEqual([2, 0, 4, 0]);

    x.options.counts = { wholeEdges: true };
    const whole = await count(RANGE);
    expect(sizes(whole)).toEqual([2, 0, 2, 1]);
    expect([whole.data?.at(0)?.start, whole.data?.at(-1)?.end]).toEqual([ago(5), ago(1)]);

    x.options.counts.fault = 403;
    await expect(count(RANGE)).rejects.toMatchObject({ code: 403 });
    expect(x.counters.counts).toBe(4);
  });

  it('pages back in time, and bills each page', async () => {
    const { x, count } = await setUp({ pageSize: 3 });
    const first = await count(RANGE);
    const second = await count({ ...RANGE, next_token: String(first.meta.next_token) });
    expect([sizes(first), sizes(second)]).toEqual([[0, 2, 0], [1]]);
    expect(second.meta).toEqual({ total_tweet_count: 1 });
    expect(x.counters.counts).toBe(2);
  });

  it('notices posts that search returns again, on any later day', async () => {
    const { x, time, search } = await setUp();
    await search();
    expect(x.counters.repeats).toBe(0);
    time.now += 48 * 60 * MINUTE;
    await search();
    expect(x.counters).toMatchObject({ posts: 10, repeats: 5 });
  });
});
