import { describe, expect, test } from 'vitest';
import { createAlertTasks } from '../../src/alerts/tasks.ts';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { markSeen, packSeen, unpackSeen } from '../../src/sources/hackernews/seen.ts';
import { createHackerNewsSources } from '../../src/sources/hackernews/source.ts';
import { collect } from '../../src/util/iterate.ts';
import { createRandom } from '../../src/util/random.ts';
import { DAY, HOUR, iso, MINUTE, SECOND } from '../../src/util/time.ts';
import { startHackerNews } from '../support/hackernews-server.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { closing, contextOn, NOON, never } from '../support/parts.ts';

/** One topic, read without the pipeline. */
async function following(options = {}) {
  const context = contextOn(memoryTables());
  const server = await closing(startHackerNews({ clock: context.clock, ...options }));
  const follow = (keywords) => server.follow(context, { zed: keywords }).sources[0];
  let cursor: unknown;
  async function read(keywords = ['Zed']) {
    const pages = await collect(follow(keywords).read(cursor, never));
    cursor = pages.at(-1).cursor;
    const posts = pages.flatMap((page) => page.posts);
    return { posts, ids: posts.map(({ id }) => id), gaps: pages.flatMap((page) => page.gaps) };
  }
  return { context, server, follow, read };
}

test.each([false, true])('takes only true mentions (sloppy search: %s)', async (sloppy) => {
  const { server, read } = await following({ sloppy });
  server.add({ text: 'A fine edotor' });
  server.add({ text: 'Zedd is a musician' });
  server.add({ text: 'I like Vim', author: 'zed' });
  server.add({ text: 'Thanks, @zed' });
  server.add({ text: 'C is enough', story_title: 'Zed 1.0', story_url: 'https://zed.dev' });
  server.add({ text: "Zed's <fast>\n\nA/B &lt;", author: 'ann' });
  server.add({ title: 'A <new> tool', text: 'Try it', url: 'https://zed.dev/blog' });
  server.add({ title: 'C++26 is out' });
  server.add({ text: 'Build with -Wall' });
  const { posts } = await read(['#Zed', 'editor', 'C++', '-Wall']);
  expect(posts.map(({ text }) => text)).toEqual([
    "Zed's <fast>\n\nA/B &lt;",
    'A <new> tool\n\nTry it',
    'C++26 is out',
    'Build with -Wall',
  ]);
  expect(posts[0]).toMatchObject({
    authorId: 'ann',
    createdAt: iso(NOON),
    url: `https://news.ycombinator.com/item?id=${posts[0].id}`,
  });
});

test('pages past 1,000 hits, even where a page ends within a second', async () => {
  const { server, read } = await following();
  const ids = Array.from({ length: 2300 }, (_, n) =>
    server.add({ text: 'Zed', at: NOON - Math.floor(n / 7) * SECOND }),
  );
  expect(await read()).toMatchObject({ ids, gaps: [] });
  expect((await read()).ids).toEqual([]);
});

test('records a second with over 1,000 hits as a gap, and reads on', async () => {
  const { server, read } = await following();
  for (let n = 0; n < 1100; n++) server.add({ text: 'Zed', at: NOON - HOUR });
  const older = server.add({ text: 'Zed', at: NOON - HOUR - SECOND });
  const { ids, gaps } = await read();
  expect([ids.length, ids.at(-1)]).toEqual([1001, older]);
  expect(gaps).toMatchObject([{ from: iso(NOON - HOUR), to: iso(NOON - HOUR + SECOND) }]);
});

test('a keyword that is added later gets its own seven days, and repeats nothing', async () => {
  const { context, server, read } = await following();
  server.add({ text: 'Helix', at: NOON - 7 * DAY });
  const helix = server.add({ text: 'Helix', at: NOON - 5 * DAY });
  const both = server.add({ text: 'Helix or Zed', at: NOON - 5 * DAY });
  expect((await read()).ids).toEqual([both]);
  context.now += DAY;
  expect((await read(['Zed', 'Helix'])).ids).toEqual([helix]);
});

test('a stalled index is lag and not silence, and what fills in later is read', async () => {
  const { context, server, follow } = await following();
  context.now = NOON + 2 * DAY;
  const stalledAt = context.now;
  const resumed = stalledAt + 12 * HOUR;
  for (let at = NOON; at < resumed; at += 5 * MINUTE)
    server.add({ text: `Zed ${at}`, at, arrives: at <= stalledAt ? at : resumed + 2 * HOUR });
  const source = follow(['Zed']);
  context.tasks = createAlertTasks({ topics: new Map(), dashboard: 'https://mood.example' }, []);
  async function pollAt(time) {
    context.now = time;
    const [report] = await poll(context, { stop: never });
    await upkeep(context, { stop: never });
    return report;
  }

  await pollAt(stalledAt);
  server.options.stalledAt = stalledAt;
  expect(await pollAt(resumed - HOUR)).toMatchObject({
    problem: { code: 'hackernews-behind', deferred: true },
    reached: { through: iso(stalledAt) },
  });
  expect(await source.check()).toContain('11 hours behind');

  server.options.stalledAt = undefined;
  expect((await pollAt(resumed)).reached.owed).toEqual([
    { from: iso(stalledAt), to: iso(resumed) },
  ]);
  expect((await pollAt(resumed + 2 * HOUR)).posts).toBe(143);
  expect(await pollAt(resumed + 3 * HOUR)).toMatchObject({ posts: 0, reached: { owed: [] } });
  const alerts = await collect(context.store.alerts.list({}));
  expect(alerts.filter(({ kind }) => kind === 'silent')).toEqual([]);
});

test('takes 403 for the rate limit too', async () => {
  const { server, read } = await following();
  server.fail('forbidden');
  await expect(read()).rejects.toMatchObject({ problem: { code: 'hackernews-rate-limit' } });
});

test('refuses a cursor that it cannot read', async () => {
  const { follow } = await following();
  await expect(collect(follow(['Zed']).read({ v: 2 }, never))).rejects.toThrow('Upgrade');
});

describe('over an index in memory', () => {
  const toItem = ({ id, at, text }) => ({
    objectID: id,
    created_at_i: at / SECOND,
    comment_text: text,
  });

  test('100 topics keep to 10,000 requests an hour, and every keyword has its turn', async () => {
    let now = NOON;
    const asked = [];
    const connect = () => ({
      findNewest: async () => asked.push({ now }) && now,
      search: async (keyword) => asked.push({ now, keyword }) && { items: [], isFull: false },
    });
    const topics = Array.from({ length: 100 }, (_, topic) => ({
      topic: `t${topic}`,
      keywords: Array.from({ length: 20 }, (_, n) => `k${topic}x${n}`),
    }));
    const sources = createHackerNewsSources(topics, { clock: () => now, connect });
    const cursors = new Map();
    for (; now < NOON + HOUR; now += 5 * MINUTE) {
      for (const source of sources)
        for await (const { cursor } of source.read(cursors.get(source), never))
          cursors.set(source, cursor);
    }
    expect(asked.length).toBeLessThan(10_000);
    expect(new Set(asked.flatMap(({ keyword }) => keyword ?? [])).size).toBe(2000);
    expect(await sources[0].check()).toContain('only once in 17 minutes');
  });

  test.each([1, 2, 3, 4, 5, 6, 7, 8])(
    'late items and broken-off polls lose nothing and repeat nothing (seed %i)',
    async (seed) => {
      const { next, pick } = createRandom(seed);
      let now = NOON;
      const written = [];
      const connect = () => ({
        findNewest: async () => now,
        async search(keyword, from, to) {
          const found = written
            .filter(({ at, arrives }) => from <= at && at <= to && arrives <= now)
            .filter(({ text }) => text.includes(keyword))
            .sort((a, b) => b.at - a.at);
          return { items: found.slice(0, 10).map(toItem), isFull: found.length >= 10 };
        },
      });
      const topic = { topic: 'zed', keywords: ['zed', 'helix'] };
      const [source] = createHackerNewsSources([topic], { clock: () => now, connect });
      const taken = [];
      let cursor: unknown;
      async function read(chanceOfCrash) {
        for await (const page of source.read(cursor, never)) {
          if (next() < chanceOfCrash) return;
          taken.push(...page.posts.map(({ id }) => id));
          cursor = JSON.parse(JSON.stringify(page.cursor));
        }
      }

      await read(0);
      for (let round = 0; round < 30; round++) {
        const wait = pick([5 * MINUTE, 5 * MINUTE, HOUR, 5 * HOUR]);
        for (let count = pick([0, 2, 25]); count > 0; count--) {
          const at = now + Math.floor((next() * wait) / SECOND) * SECOND;
          const text = pick(['zed', 'helix', 'zed helix']);
          const arrives = at + pick([0, 0, MINUTE, 36 * HOUR]);
          written.push({ id: String(written.length + 1), at, text, arrives });
        }
        now += wait;
        await read(0.1);
      }
      for (let round = 0; round < 4; round++) {
        now += 12 * HOUR;
        await read(0);
      }
      expect(taken.sort()).toEqual(written.map(({ id }) => id).sort());
    },
  );
});

test('remembers three days of all of Hacker News, and past its room forgets the oldest', () => {
  const seen = new Map();
  for (let n = 0; n < 45_000; n++) markSeen(seen, 46_000_000 + n, NOON + n * 6 * SECOND);
  expect(packSeen(seen, 0).floor).toBe(0);

  const sparse = new Map();
  const { next } = createRandom(1);
  for (let n = 0; n < 5000; n++) markSeen(sparse, Math.floor(next() * 1e12), NOON + n * MINUTE);
  const { packed, floor } = packSeen(sparse, 0);
  expect(floor).toBeGreaterThan(NOON);
  expect(unpackSeen(packed)).toEqual(new Map([...sparse].filter(([hour]) => hour >= floor)));
});
