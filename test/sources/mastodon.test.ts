import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { tagList } from '../../src/sources/mastodon/settings.ts';
import { contentToText } from '../../src/sources/mastodon/status.ts';
import { fingerprint } from '../../src/util/fingerprint.ts';
import { collect } from '../../src/util/iterate.ts';
import { DAY, HOUR, iso, MINUTE } from '../../src/util/time.ts';
import { freshTables } from '../support/azurite.ts';
import { workspace } from '../support/cli.ts';
import { startMastodon } from '../support/mastodon-server.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { closing, contextOn, NOON, never, stored } from '../support/parts.ts';
import { addPosts } from '../support/twitter-context.ts';

async function world(options, feed, topics = { cloud: ['azure', 'aws'] }) {
  const context = contextOn(memoryTables());
  const server = await closing(startMastodon({ clock: context.clock, ...options }));
  server.follow(context, topics, feed);
  async function pollAfter(wait) {
    context.now += wait;
    return (await poll(context, { stop: never }))[0];
  }
  return { context, server, pollAfter };
}

test.each([
  ['<p>a<br>b</p><p>c &amp; &lt;d&gt; &#39;e&#39;</p>', "a\nb\n\nc & <d> 'e'"],
  [
    '<p><a href="x" class="mention hashtag">#<span>Azure</span></a> <span><a href="y">@<span>me</span></a></span></p>',
    '#Azure @me',
  ],
  [
    '<a href="x"><span class="invisible">https://</span><span class="ellipsis">a.example/lo</span><span class="invisible">ng</span></a>',
    'https://a.example/long',
  ],
  [
    'see<br><a href="https://a.example/long">a.example/lo…</a> :wave:',
    'see\nhttps://a.example/long :wave:',
  ],
  ['<p>a</p>\n<ul><li>b</li><li>c</li></ul>', 'a\n\nb\nc'],
  [
    '<p class="quote-inline">RE: <a href="https://a.example/1"><span>a.example/1</span></a></p><p>So true</p>',
    'So true',
  ],
  [
    '<p>So true<span class="x quote-inline"><br><br>RE: <a href="y">y</a></span></p><p>RE: me</p>',
    'So true\n\nRE: me',
  ],
])('%s', (html, text) => expect(contentToText(html)).toBe(text));

test('any typed text comes back from its HTML', () => {
  const line = fc.string({ unit: fc.constantFrom(...'a <>&;"#😀') }).map((text) => `x${text}x`);
  fc.assert(
    fc.property(fc.array(fc.array(line, { minLength: 1 })), (paragraphs) => {
      const escaped = (text) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
      const html = paragraphs
        .map((lines) => `<p>${lines.map(escaped).join('<br />')}</p>`)
        .join('');
      expect(contentToText(html)).toBe(paragraphs.map((lines) => lines.join('\n')).join('\n\n'));
    }),
    { seed: 8 },
  );
});

test('a post with two tags counts once, a late one is caught, and another language is left out', async () => {
  const { context, server, pollAfter } = await world({}, { language: 'en' });
  server.add({
    text: '#Azure late',
    at: NOON - 20 * MINUTE,
    arrives: NOON + 30 * MINUTE,
    fetched: true,
  });
  server.add({ text: '#Azure #AWS', at: NOON - MINUTE, language: null });
  server.add({ text: '#Azure auf Deutsch', language: 'de' });
  expect([(await pollAfter(0)).posts, (await pollAfter(35 * MINUTE)).posts]).toEqual([1, 1]);
  expect(context.scorer.asked).toEqual(['#Azure #AWS', '#Azure late']);
});

test('what is over an hour old is not read again, even behind a post dated in the future', async () => {
  const { server, pollAfter } = await world();
  await pollAfter(0);
  server.add({ text: '#Azure', created_at: iso(NOON + 900 * DAY) });
  addPosts(server, 400, NOON + HOUR);
  await pollAfter(3 * HOUR);
  const before = server.counters.requests;
  await pollAfter(5 * MINUTE);
  expect(server.counters.requests - before).toBe(3);
});

test('a walk that the rate limit cuts short is never refused, and goes on later', async () => {
  const { context, server, pollAfter } = await world({ rateLimit: 6 });
  await pollAfter(0);
  addPosts(server, 400, NOON + HOUR);
  const before = server.counters.requests;
  expect(await pollAfter(3 * HOUR)).toMatchObject({
    posts: 160,
    problem: { code: 'mastodon-rate-limit' },
  });
  expect(server.counters.requests - before).toBe(6);
  await pollAfter(6 * MINUTE);
  await pollAfter(6 * MINUTE);
  expect(await stored(context)).toHaveLength(400);
});

test.each([
  ['public', undefined, undefined],
  ['disabled', undefined, 'mastodon-closed'],
  ['authenticated', undefined, 'mastodon-closed'],
  ['authenticated', 'loopback-token', undefined],
])(
  'an empty timeline that is %s, with the token %s, is reported as %s',
  async (access, token, code) => {
    const { server, pollAfter } = await world({}, { token });
    await pollAfter(0);
    server.options.access = access;
    expect((await pollAfter(5 * MINUTE)).problem?.code).toBe(code);
  },
);

test('one line of settings follows a tag, and `status` and `doctor` tell when the server closes', async () => {
  const server = await closing(startMastodon());
  server.add({ text: 'I love #Rust, it is wonderful', at: Date.now() - MINUTE });
  const settings = {
    DATA_SOURCE: 'mastodon',
    MASTODON_TAGS: '#Rust, zig',
    MASTODON_SERVER: server.url,
    TABLES_CONNECTION: await freshTables(),
  };
  const user = await closing(workspace(settings));
  expect((await user.run(['poll'])).stdout).toBe('rust: 1 post from mastodon\n');
  expect(await user.results('--source', 'mastodon')).toMatchObject([
    { sentiment: 'positive', authorId: '7' },
  ]);

  server.options.access = 'disabled';
  expect((await user.run(['poll'])).status).toBe(1);
  for (const command of ['status', 'doctor'])
    expect((await user.run([command])).stdout).toContain('does not show its hashtag timelines');
});

test("a first poll reads the same day of every tag, and records what it leaves of a busy one's", async () => {
  const { context, server, pollAfter } = await world();
  for (const days of [0.5, 9]) server.add({ text: '#AWS', at: NOON - days * DAY });
  addPosts(server, 1100, NOON - HOUR);
  expect((await pollAfter(0)).posts).toBe(1001);
  expect(await context.store.gaps.list()).toMatchObject([
    { from: iso(NOON - DAY), to: iso(NOON - HOUR - 999_000) },
  ]);
});

test.each(['col·lecció', 'ドラゴン・クエスト', 'می\u200Cخواهم', 'a'])(
  'the tag %s is taken and read',
  async (tag) => {
    const tags = tagList('').parse([`#${tag}`, `＃${tag}`]);
    expect(tags).toEqual([tag, tag]);
    const { server, pollAfter } = await world({}, {}, { words: tags });
    server.add({ text: `#${tag}` });
    expect((await pollAfter(0)).posts).toBe(1);
  },
);

test.each(['·', '·a', 'a・', 'a-b', 'a/b', 'a'.repeat(101)])('the tag %s is refused', (tag) => {
  expect(tagList('').safeParse([tag]).success).toBe(false);
});

describe.each([{ opaqueIds: false }, { opaqueIds: true }])('with %o', (options) => {
  test('a late delivery at the end of a page does not end a first poll', async () => {
    const { server, pollAfter } = await world(options);
    addPosts(server, 39, NOON - MINUTE);
    server.add({ text: '#Azure late', at: NOON - 3 * DAY, arrives: NOON - 5 * MINUTE });
    addPosts(server, 80, NOON - 10 * MINUTE);
    expect((await pollAfter(0)).posts).toBe(120);
  });

  test('a late delivery does not hide a post that is fetched after it', async () => {
    const { server, pollAfter } = await world(options);
    await pollAfter(0);
    server.add({ text: '#Azure delivered', at: NOON - 3 * HOUR, arrives: NOON + 4 * MINUTE });
    server.add({
      text: '#Azure fetched',
      at: NOON + MINUTE,
      arrives: NOON + 9 * MINUTE,
      fetched: true,
    });
    expect([(await pollAfter(5 * MINUTE)).posts, (await pollAfter(5 * MINUTE)).posts]).toEqual([
      1, 1,
    ]);
  });

  test('a tag that has gone quiet soon needs no paging', async () => {
    const { server, pollAfter } = await world(options);
    addPosts(server, 200, NOON);
    for (const wait of [0, 30 * MINUTE, 40 * MINUTE]) await pollAfter(wait);
    const before = server.counters.paging;
    expect((await pollAfter(5 * MINUTE)).posts).toBe(0);
    expect(server.counters.paging).toBe(before);
  });
});

test('every post is published, whatever the delays, pauses and limits', async () => {
  const minutes = (max) => fc.integer({ min: 0, max }).map((count) => count * MINUTE);
  const lateness = fc.oneof(
    fc.record({ fetched: fc.constant(false), late: minutes(5000) }),
    fc.record({ fetched: fc.constant(true), late: minutes(59) }),
  );
  const burst = fc.record({
    tags: fc.constantFrom('#Azure', '#AWS', '#Azure #AWS'),
    count: fc.constantFrom(1, 1, 45, 90),
    after: minutes(150),
    lateness,
  });
  const scenario = fc.record({
    opaqueIds: fc.boolean(),
    pagingLimit: fc.constantFrom(2, 6, 300),
    bursts: fc.array(burst, { minLength: 4, maxLength: 10 }),
    waits: fc.array(fc.constantFrom(1, 5, 5, 20, 70), { minLength: 6, maxLength: 14 }),
  });
  const property = fc.asyncProperty(scenario, async ({ bursts, waits, ...options }) => {
    let now = NOON - 2 * HOUR;
    const clock = () => now;
    const server = await closing(startMastodon({ clock, ...options }));
    const published = [];
    let cursor = null;
    /** Polls as a new process, and says whether it got to the end. */
    async function readAfter(wait) {
      now += wait;
      const [source] = server.follow({ clock }, { cloud: ['azure', 'aws'] }).sources;
      try {
        for await (const page of source.read(cursor, never)) {
          published.push(...page.posts.map(({ id }) => id));
          cursor = JSON.parse(JSON.stringify(page.cursor));
        }
        return true;
      } catch (error) {
        expect(error.problem?.code).toBe('mastodon-rate-limit');
        return false;
      }
    }

    await readAfter(0);
    const written = bursts.flatMap(({ tags, count, after, lateness: { late, fetched } }) =>
      Array.from({ length: count }, () =>
        server.add({ text: tags, at: NOON + after - late, arrives: NOON + after, fetched }),
      ),
    );
    now = NOON;
    for (const wait of waits) await readAfter(wait * MINUTE);
    now += 4 * HOUR;
    // A second whole poll rereads what the first skipped for want of requests.
    for (let whole = 0, polls = 0; whole < 2 && polls < 60; polls++)
      whole += Number(await readAfter(75 * MINUTE));
    expect([...new Set(published)].sort()).toEqual(written.sort());
    if (options.pagingLimit === 300 && !options.opaqueIds)
      expect(published).toHaveLength(written.length);
  });
  await fc.assert(property, { seed: 12, numRuns: 25 });
});

test('a cursor of version 1 resumes, and rereads the hour that a late delivery lifted its floor over', async () => {
  const { context, server } = await world();
  server.add({ text: '#Azure read long ago', at: NOON - 2 * HOUR });
  const floor = server.add({
    text: '#Azure delivered',
    at: NOON - 3 * HOUR,
    arrives: NOON - MINUTE,
  });
  const unread = [
    server.add({
      text: '#Azure fetched',
      at: NOON - 4 * MINUTE,
      arrives: NOON + 4 * MINUTE,
      fetched: true,
    }),
    ...addPosts(server, 90, NOON + HOUR),
    ...addPosts(server, 3, NOON + HOUR, '#AWS'),
  ];
  const floors = Object.entries({ azure: floor, aws: '0' });
  const cursor = {
    v: 1,
    server: server.url,
    through: iso(NOON),
    floors,
    seen: [fingerprint(floor, undefined).slice(0, 11)],
  };
  context.now += 3 * DAY;
  const pages = await collect(context.sources[0].read(cursor, never));
  expect(pages.flatMap(({ posts }) => posts.map(({ id }) => id)).sort()).toEqual(unread.sort());
});

test("a server that hides other servers' posts is reported, and they are read once it shows them", async () => {
  const { context, server, pollAfter } = await world();
  await pollAfter(0);
  server.options.remoteAccess = 'disabled';
  addPosts(server, 5, NOON + MINUTE);
  server.add({ text: '#Azure from here', at: NOON + 2 * MINUTE, local: true });
  expect((await pollAfter(3 * HOUR)).problem).toMatchObject({ code: 'mastodon-closed' });
  await expect(context.sources[0].check()).rejects.toThrow('hides all posts from other servers');
  server.options.remoteAccess = 'public';
  expect((await pollAfter(HOUR)).posts).toBe(6);
});

test.each([
  [true, undefined],
  [false, 'mastodon-closed'],
])('a token that sees a disabled feed (%s) is reported as %s', async (staff, code) => {
  const { server, pollAfter } = await world(
    { remoteAccess: 'disabled', staff },
    { token: 'loopback-token' },
  );
  for (const local of [true, false]) server.add({ text: '#AWS', local });
  expect((await pollAfter(0)).problem?.code).toBe(code);
});

const nameTags = (count, prefix = 'tag') =>
  Array.from({ length: count }, (_, n) => `${prefix}${n}`);

test('busy tags of two topics all stay current within the limit on paging, and are reread in the end', async () => {
  // Rereading every tag's hour at every poll would take 72 paging requests in a period.
  const topics = { first: nameTags(4, 'a'), second: nameTags(4, 'b') };
  const { context, server, pollAfter } = await world({ pagingLimit: 36 }, {}, topics);
  const tags = Object.values(topics).flat();
  await pollAfter(0);
  server.add({
    text: '#b3 fetched',
    at: NOON + MINUTE,
    arrives: NOON + 50 * MINUTE,
    fetched: true,
  });
  for (let round = 0; round < 18; round++) {
    context.now += 5 * MINUTE;
    for (const tag of tags) addPosts(server, 12, context.now, `#${tag}`);
    for (const { posts, problem } of await poll(context, { stop: never })) {
      expect(problem).toBeUndefined();
      expect(posts).toBeGreaterThanOrEqual(48);
    }
  }
  expect(await stored(context)).toHaveLength(18 * 8 * 12 + 1);
});

test('tags take turns when the limit cannot serve them all', async () => {
  const tags = nameTags(3);
  const { context, server, pollAfter } = await world({ pagingLimit: 2 }, {}, { busy: tags });
  await pollAfter(0);
  for (const _ of tags) {
    for (const tag of tags) addPosts(server, 130, context.now + 10 * MINUTE, `#${tag}`);
    await pollAfter(15 * MINUTE);
  }
  expect(new Set((await stored(context)).map(({ text }) => text.split(' ')[0])).size).toBe(3);
  expect(server.counters.refused).toBe(0);
});

test("of two busy tags' gaps the wider stays, and the cursor fits its column", async () => {
  const { context, server } = await world({}, {}, { busy: nameTags(3) });
  for (const [n, hours] of [1, 5, 3].entries())
    addPosts(server, 1001, NOON - hours * HOUR, `#tag${n}`);
  const pages = await collect(context.sources[0].read(undefined, never));
  expect(pages.flatMap(({ gaps }) => gaps)).toMatchObject([{ to: iso(NOON - HOUR - 999_000) }]);
  expect(Math.max(...pages.map(({ cursor }) => JSON.stringify(cursor).length))).toBeLessThan(
    32_768,
  );
});
