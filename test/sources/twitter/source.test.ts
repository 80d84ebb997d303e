import { describe, expect, it } from 'vitest';
import { idAt } from '../../../src/sources/twitter/ids.ts';
import { MAX_EMPTY_PAGES } from '../../../src/sources/twitter/poll.ts';
import { twitterSource } from '../../../src/sources/twitter/source.ts';
import { DAY, HOUR, iso, MINUTE, SECOND } from '../../../src/util/time.ts';
import { invalid } from '../../support/x-faults.ts';
import { X_OAUTH } from '../../support/x-server.ts';
import { START, setup } from './setup.ts';

describe('paging', () => {
  it('reads each post once through short and empty pages, and then idles at one request a poll', async () => {
    const { x, time, poll, addPosts } = await setup({ shortPages: 0.3, emptyPages: 0.2 });
    const ids = addPosts(2000, SECOND);
    expect((await poll()).ids).toEqual(ids);
    expect(x.counters.posts).toBe(2000);

    const before = x.counters.requests;
    time.now += 5 * MINUTE;
    expect((await poll()).pages).toMatchObject([
      { posts: [], through: iso(time.now - MINUTE), owed: [] },
    ]);
    expect(x.counters.requests).toBe(before + 1);
  });

  it('asks by id alone, for nothing extra', async () => {
    const { x, poll, addPosts } = await setup();
    const ids = addPosts(101);
    await poll();
    const first = {
      query: '(#Azure) -is:retweet lang:en',
      since_id: String(idAt(START - DAY) - 1n),
      until_id: String(idAt(START - MINUTE)),
      max_results: '100',
      'tweet.fields': 'author_id,edit_history_tweet_ids,lang,note_tweet,referenced_tweets',
    };
    expect(x.requests).toEqual([first, { ...first, until_id: ids[99] }]);
  });

  it("resumes from any page's cursor", async () => {
    const { poll, saved, addPosts } = await setup({ shortPages: 0.5 });
    const ids = addPosts(450);
    let read = 0;
    for (const page of (await poll()).pages) {
      read += page.posts.length;
      saved.cursor = page.cursor;
      expect((await poll()).ids).toEqual(ids.slice(read));
    }
    expect(read).toBe(450);
  });

  it('stops between pages when asked', async () => {
    const { x, poll, addPosts } = await setup();
    addPosts(250);
    expect(await poll(1)).toMatchObject({ pages: [{}], problem: undefined });
    expect(x.counters.requests).toBe(1);
  });

  it('catches a post whose id is the bound itself, and one that is indexed late', async () => {
    const { x, time, poll } = await setup();
    const onBound = x.add({ text: '#Azure', at: START - MINUTE });
    const late = x.add({ text: '#Azure', at: START - 40 * SECOND, indexDelayMs: 50 * SECOND });
    expect(onBound).toBe(String(idAt(START - MINUTE)));
    expect((await poll()).ids).toEqual([]);
    time.now += MINUTE;
    expect((await poll()).ids).toEqual([late, onBound]);
  });

  it('skips nothing when the clock runs ten minutes fast', async () => {
    const { x, time, poll } = await setup();
    time.skew = -10 * MINUTE;
    await poll();
    const id = x.add('#Azure');
    time.now += 5 * MINUTE;
    expect((await poll()).ids).toEqual([id]);
  });

  it('starts from now when there is no lookback', async () => {
    const { x, time, poll, addPosts } = await setup({ feed: { lookbackHours: 0 } });
    addPosts(3);
    await poll();
    const id = x.add('#Azure');
    time.now += HOUR;
    expect((await poll()).ids).toEqual([id]);
  });

  it('reads only what is owed while the clock is behind the bound', async () => {
    const { time, poll, addPosts } = await setup();
    const ids = addPosts(150, SECOND);
    await poll(1);
    Object.assign(time, { now: START - HOUR, skew: HOUR });
    expect(await poll()).toMatchObject({
      ids: ids.slice(100),
      pages: [{ through: iso(START - MINUTE) }],
    });
    Object.assign(time, { now: START + HOUR, skew: 0 });
    expect((await poll()).ids).toEqual([]);
  });

  it('leaves a range of endless empty pages for later, and goes on to older ones', async () => {
    const { x, time, poll, addPosts } = await setup();
    const old = addPosts(150);
    await poll(1);
    time.now += HOUR;
    const fresh = addPosts(5);
    x.fail(...Array(MAX_EMPTY_PAGES).fill('empty-page'));
    expect(await poll()).toMatchObject({
      ids: old.slice(100),
      problem: { code: 'twitter-empty-pages' },
    });
    expect(x.requests[2].next_token).toBeDefined();
    expect((await poll()).ids).toEqual(fresh);
  });

  it('neither replays nor skips when the query changes', async () => {
    const { x, time, feed, poll } = await setup();
    x.add({ text: '#Azure and #AWS', at: START - HOUR });
    await poll();
    const id = x.add('#AWS');
    time.now += HOUR;
    feed.query = '#AWS';
    expect((await poll()).ids).toEqual([id]);
  });

  it('refuses a cursor that it cannot read', async () => {
    const { x, saved, poll } = await setup();
    saved.cursor = { v: 2, bound: '1', owed: [] };
    expect((await poll()).problem?.code).toBe('twitter-bad-cursor');
    expect(x.counters.requests).toBe(0);
  });
});

describe('posts', () => {
  it('filters both sides of an OR', async () => {
    const { x, time, poll } = await setup({ feed: { query: '#Azure OR "cloud bill"' } });
    for (const text of ['#azure', 'my Cloud bill']) {
      for (const more of [{}, { lang: 'de' }, { retweet: true }]) x.add({ text, ...more });
    }
    x.add('azure bill');
    time.now += HOUR;
    expect((await poll()).posts.map((post) => post.text)).toEqual(['my Cloud bill', '#azure']);
    expect(x.counters.posts).toBe(2);
  });

  it.each([
    ['tweet', 'tweet', 2],
    ['tweet', 'post', 2],
    ['post', 'post', 3],
  ] as const)(
    'reads a long, edited post: %s.fields, %s replies',
    async (vocabulary, replyVocabulary, requests) => {
      const { x, time, poll } = await setup({ vocabulary, replyVocabulary });
      const id = x.add({ text: '#Azure typo', at: START - 5 * MINUTE });
      const [first] = (await poll()).posts;
      const text = `#Azure R&D <3 &amp; ${'so on 🙂 '.repeat(60)}the end`;
      const version = x.edit(id, text);
      time.now += HOUR;
      expect(first).toMatchObject({
        id,
        version: id,
        createdAt: iso(START - 5 * MINUTE),
        language: 'en',
      });
      expect((await poll()).posts).toEqual([{ ...first, text, version }]);
      expect(x.counters.requests).toBe(requests);
    },
  );

  it('keeps the page of a malformed post, pays for it, and pages on past it', async () => {
    const { x, budget, poll, addPosts } = await setup();
    const [good, broken, last] = addPosts(3);
    const data = [{ id: good, text: 'fine' }, null, { id: '7' }, { id: broken, text: 7 }];
    x.fail({
      status: 200,
      body: { data, errors: [{ title: 'Forbidden' }], meta: { next_token: 't0' } },
    });
    expect((await poll()).ids).toEqual([good, last]);
    expect(budget.reserved.map(({ used }) => used)).toEqual([4, 1]);
  });

  it("finds what a query in other syntax means, in X's code for its language", async () => {
    const { x, time, feed, deps, poll } = await setup({
      feed: { query: '“cloud bill” AND NOT spam', language: 'he' },
    });
    for (const text of ['cloud bill', 'bill cloud', 'cloud bill, not spam'])
      x.add({ text, lang: 'iw' });
    time.now += HOUR;
    expect((await poll()).posts.map((post) => post.text)).toEqual(['cloud bill']);
    expect(await twitterSource(feed, deps).check()).toContain(
      '("cloud bill" -spam) -is:retweet lang:iw',
    );
  });

  it('polls a query with min_likes, and fails its check', async () => {
    const { x, feed, deps, poll } = await setup({ feed: { query: '#Azure min_likes:5' } });
    const id = x.add({ text: '#Azure', likes: 5, at: START - HOUR });
    expect(await poll()).toMatchObject({ ids: [id], problem: undefined });
    await expect(twitterSource(feed, deps).check()).rejects.toThrow(/min_likes:5.*searched once/);
  });

  it('signs with OAuth 1.0a, as an account of its own', async () => {
    const { x, feed, deps } = await setup({
      feed: { query: `#Azure OR "it's 100% (très) bon!*"` },
    });
    const id = x.add({ text: '#Azure', at: START - HOUR });
    const source = twitterSource({ ...feed, api: { url: x.url, credentials: X_OAUTH } }, deps);
    const { value } = await source
      .read(undefined, new AbortController().signal)
      [Symbol.asyncIterator]()
      .next();
    expect(value.posts).toMatchObject([{ id, authorId: '1001' }]);
    expect(source.account).not.toBe(twitterSource(feed, deps).account);
  });
});

describe('a short budget', () => {
  it('owes the rest with its volume, and reads new posts before owed ones', async () => {
    const { time, budget, poll, addPosts } = await setup();
    const old = addPosts(200);
    budget.left = 130;
    const cut = await poll();
    expect(cut).toMatchObject({ ids: old.slice(0, 130), problem: { code: 'budget' } });
    expect(cut.owed).toMatchObject([{ from: iso(START - DAY), postsPerHour: 60 }]);

    time.now += HOUR;
    const fresh = addPosts(120, SECOND);
    Object.assign(budget, { left: Infinity, reserved: [] });
    expect(await poll()).toMatchObject({ ids: [...fresh, ...old.slice(130)], owed: [] });
    expect(budget.reserved).toEqual([
      { owed: false, used: 100 },
      { owed: false, used: 20 },
      { owed: true, used: 70 },
    ]);
  });

  it('moves nothing when nothing can be read', async () => {
    const { x, budget, poll } = await setup();
    budget.left = 9;
    expect(await poll()).toMatchObject({ pages: [], problem: { code: 'budget' } });
    expect(x.counters.requests).toBe(0);
  });
});

describe('the seven-day limit', () => {
  const horizon = (now: number) => iso(now - 7 * DAY + 10 * MINUTE);

  it('leaves a quiet query without a gap', async () => {
    const { time, poll } = await setup({ feed: { lookbackHours: 167 } });
    for (let day = 0; day < 10; day++, time.now += DAY) {
      expect(await poll()).toMatchObject({ gaps: [], problem: undefined });
    }
  });

  it('reports a long outage as one growing gap, even with no budget, and then reads what is left', async () => {
    const { time, budget, poll, addPosts } = await setup();
    await poll();
    budget.left = 0;
    for (const days of [8, 9]) {
      time.now = START + days * DAY;
      expect((await poll()).gaps).toMatchObject([
        { from: iso(START - MINUTE), to: horizon(time.now) },
      ]);
    }
    const ids = addPosts(7, DAY);
    budget.left = Infinity;
    expect(await poll()).toMatchObject({ ids, gaps: [], problem: undefined });
  });

  it('turns an owed range into one growing gap with its volume', async () => {
    const { time, budget, poll, addPosts } = await setup();
    addPosts(200);
    budget.left = 100;
    const [owed] = (await poll()).owed ?? [];
    const reason = 'X searches only the last seven days.';
    for (const hours of [150, 160]) {
      time.now = START + hours * HOUR;
      const to = horizon(time.now);
      expect(await poll()).toMatchObject({
        gaps: [{ ...owed, to, reason }],
        owed: [{ ...owed, from: to }],
      });
    }
    time.now = START + 167 * HOUR;
    expect(await poll()).toMatchObject({ gaps: [{ ...owed, postsPerHour: 60, reason }], owed: [] });
  });

  const vague = invalid('Too old.', { until_id: ['1'] });
  it.each([
    ['names its limit', []],
    ['only shows its clock', [vague]],
  ])('recovers when our clock is behind and X %s', async (_, faults) => {
    const { x, time, poll, addPosts } = await setup({ feed: { lookbackHours: 167 } });
    const ids = addPosts(3);
    time.skew = 3 * HOUR;
    x.fail(...faults);
    const gaps = [{ from: iso(START - 167 * HOUR), to: horizon(START + 3 * HOUR) }];
    expect(await poll()).toMatchObject({ ids, gaps, problem: undefined });
    expect(x.counters.requests).toBe(2);
  });

  it('gives up an hour at a time when X gives no hint', async () => {
    const { x, poll } = await setup({ feed: { lookbackHours: 167 } });
    x.fail(vague, vague);
    expect((await poll()).gaps.at(-1)).toMatchObject({
      from: iso(START - 167 * HOUR),
      to: iso(START - 165 * HOUR),
    });
  });

  it('gives up nothing when age cannot be why X refused the ids', async () => {
    const { x, poll } = await setup();
    x.fail(vague);
    expect(await poll()).toMatchObject({ pages: [], problem: { code: 'twitter-bad-range' } });
  });
});
