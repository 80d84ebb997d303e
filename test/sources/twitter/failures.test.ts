import { describe, expect, it } from 'vitest';
import { searchOnce } from '../../../src/sources/twitter/client.ts';
import { HOUR, iso, MINUTE } from '../../../src/util/time.ts';
import { X_BEARER, X_OAUTH, type XFault } from '../../support/x-server.ts';
import { START, setup } from './setup.ts';

const SOON = iso(START + 15 * MINUTE);

describe('a refusal', () => {
  const rateLimit = { code: 'twitter-rate-limit', deferred: true, firm: true, holdUntil: SOON };
  it.each<[XFault, object]>([
    ['rate-limit', rateLimit],
    ['rate-limit-88', rateLimit],
    ['rate-limit-text', rateLimit],
    [
      { status: 429, body: '', headers: { 'x-rate-limit-reset': '' } },
      { ...rateLimit, firm: false },
    ],
    ...['120', new Date(START + 2 * MINUTE).toUTCString()].map((wait): [XFault, object] => [
      { status: 429, body: '', headers: { 'x-rate-limit-reset': '', 'retry-after': wait } },
      { ...rateLimit, holdUntil: iso(START + 2 * MINUTE) },
    ]),
    ['usage-cap', { code: 'twitter-usage-cap', needsAction: true, holdUntil: iso(START + HOUR) }],
    ['credits-depleted', { code: 'twitter-no-credits', needsAction: true, holdUntil: SOON }],
    ['payment-required', { code: 'twitter-no-credits', needsAction: true, holdUntil: SOON }],
    ['spend-cap', { code: 'twitter-no-credits', needsAction: true, holdUntil: SOON }],
    ['unauthorized', { code: 'twitter-unauthorized', needsAction: true, holdUntil: SOON }],
    ['unauthorized-text', { code: 'twitter-unauthorized', needsAction: true, holdUntil: SOON }],
    ['forbidden', { code: 'twitter-forbidden', needsAction: true, holdUntil: SOON }],
    ['bad-query', { code: 'twitter-bad-query', kind: 'query', needsAction: true }],
    ['not-found', { code: 'twitter-bad-request' }],
  ])('%j is told apart, costs nothing and is not retried', async (fault, expected) => {
    const { x, budget, poll } = await setup();
    x.fail(fault);
    const { pages, problem } = await poll();
    expect(problem).toEqual({
      ...expected,
      message: expect.any(String),
      cure: expect.stringMatching(/[A-Z]+_[A-Z]+/),
    });
    expect([pages, x.counters.requests, budget.reserved]).toEqual([
      [],
      1,
      [{ owed: false, used: 0 }],
    ]);
  });

  it('is forestalled when a page uses up the rate limit', async () => {
    const { x, time, poll, addPosts } = await setup({ rateLimit: 2 });
    const ids = addPosts(250);
    expect(await poll()).toMatchObject({ ids: ids.slice(0, 200), problem: rateLimit });
    expect(x.counters.requests).toBe(2);
    time.now += 15 * MINUTE;
    expect((await poll()).ids).toEqual(ids.slice(200));
  });

  it('does not repeat a secret that X echoes', async () => {
    const { x, poll } = await setup();
    x.fail({ status: 401, body: `Bad token\n${X_BEARER.bearerToken}` });
    expect((await poll()).problem?.message).toBe(
      'X did not accept the credentials (401: Bad token [secret]).',
    );
  });
});

describe('a passing fault', () => {
  it.each<[XFault, string]>([
    ['500', 'twitter-unavailable'],
    ['text', 'twitter-unavailable'],
    ['html', 'twitter-unavailable'],
    ['html-200', 'twitter-unavailable'],
    [{ status: 403, body: '<html>Blocked</html>' }, 'twitter-unavailable'],
    [{ status: 200, body: { errors: [{ title: 'Internal Error' }] } }, 'twitter-unavailable'],
    [{ status: 200, body: '{"data":[{"text":"private words' }, 'twitter-unavailable'],
    ['reset', 'twitter-unreachable'],
    ['cut', 'twitter-unreachable'],
  ])('%j is tried three times, and places no hold', async (fault, code) => {
    const { x, poll, addPosts } = await setup();
    const ids = addPosts(3);
    x.fail(fault, fault, fault, fault);
    const { pages, problem } = await poll();
    expect(problem).toEqual({
      code,
      message: expect.not.stringContaining('private'),
      cure: expect.any(String),
    });
    expect([pages, x.counters.requests]).toEqual([[], 3]);
    expect(await poll()).toMatchObject({ ids, problem: undefined });
  });

  it.each(['hang', 'trickle'] as const)(
    '%s ends at the deadline, with the socket closed',
    async (fault) => {
      const { x, poll } = await setup({ fault: () => fault, timeoutMs: 100 });
      expect((await poll()).problem?.message).toBe(
        'No complete answer came from X (gave up after 0.1 s).',
      );
      await expect.poll(() => x.counters.open).toBe(0);
    },
  );
});

describe('searchOnce', () => {
  it('tries a feed without buying a post', async () => {
    const { x, feed, deps } = await setup();
    x.add({ text: '#Azure', at: START - HOUR });
    await searchOnce(feed, deps);
    expect(x.counters).toMatchObject({ requests: 1, posts: 0 });
  });

  it("passes on X's reason for refusing a query", async () => {
    const { feed, deps } = await setup({ feed: { query: '#Azure min_faves:5' } });
    await expect(searchOnce(feed, deps)).rejects.toThrow(
      /invalid operator 'min_faves'.*TWITTER_QUERY/,
    );
  });

  it('names the four keys when a signature is wrong', async () => {
    const { x, feed, deps } = await setup();
    const api = { url: x.url, credentials: { ...X_OAUTH, accessSecret: 'mistyped' } };
    await expect(searchOnce({ ...feed, api }, deps)).rejects.toThrow(/401.*TWITTER_ACCESS_SECRET/);
  });
});
