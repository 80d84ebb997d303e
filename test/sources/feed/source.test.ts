import { expect, test } from 'vitest';
import { poll } from '../../../src/pipeline/ingest/poll.ts';
import { isPrivate } from '../../../src/sources/feed/redirects.ts';
import { collect } from '../../../src/util/iterate.ts';
import { DAY, HOUR, iso, MINUTE } from '../../../src/util/time.ts';
import { FEED_KEY, startFeeds } from '../../support/feed-server.ts';
import { memoryTables } from '../../support/memory-tables.ts';
import { closing, contextOn, NOON, never, stored } from '../../support/parts.ts';

async function world(names = ['main'], more = {}) {
  const [tables, time] = [memoryTables(), { now: NOON }];
  const clock = () => time.now;
  const server = await closing(startFeeds({ clock }));
  const boot = () => server.follow(contextOn(tables, { clock }), { azure: names }, more);
  async function pollAfter(wait) {
    time.now += wait;
    return (await poll(boot(), { stop: never }))[0];
  }
  return { server, time, boot, pollAfter, results: () => stored(boot()) };
}

test.each([
  ['no date', () => ''],
  ['a future date', (now) => iso(now + DAY)],
  ['a date that changes', iso],
])('an item with %s is stored once, through a crash and an absence', async (_, date) => {
  const { server, time, boot, pollAfter, results } = await world(['main', 'main']);
  server.add({ text: 'Hello', at: NOON, date: () => date(time.now) });
  // The process dies with the page published, and the cursor unsaved.
  let published = [];
  for await (const page of boot().sources[0].read(undefined, never)) {
    published = page.posts;
    break;
  }
  await pollAfter(HOUR);
  server.items[0].hidden = true;
  await pollAfter(HOUR);
  server.items[0].hidden = false;
  expect((await pollAfter(2 * DAY)).posts).toBe(0);
  expect(published).toMatchObject([{ createdAt: iso(NOON) }]);
  expect(await results()).toMatchObject([{ postId: published[0].id, createdAt: iso(NOON) }]);
});

test('takes all at first, asks conditionally, and records a gap only for a rollover', async () => {
  const { server, boot, pollAfter } = await world();
  server.options.window = 2;
  const add = (...times) => times.map((at) => server.add({ text: `At ${at}`, at }));
  add(NOON - 400 * DAY, NOON - DAY, NOON + 90 * MINUTE);
  expect((await pollAfter(0)).posts).toBe(2);
  await pollAfter(HOUR);
  expect(server.counters.unchanged).toBe(1);
  await pollAfter(HOUR);
  expect(await boot().store.gaps.list()).toEqual([]);
  add(NOON + 3 * HOUR, NOON + 4 * HOUR, NOON + 5 * HOUR);
  await pollAfter(4 * HOUR);
  expect(await boot().store.gaps.list()).toMatchObject([
    { from: iso(NOON + 2 * HOUR - 1), to: iso(NOON + 4 * HOUR + 1000) },
  ]);
});

test.each(['hang', 404, 'html'])('a feed that fails (%s) holds up no other', async (fault) => {
  const { server, boot, pollAfter, results } = await world(['bad', 'main'], { timeoutMs: 1500 });
  server.options.fault = (name) => name === 'bad' && fault;
  server.add({ text: 'Hello', at: NOON });
  const report = await pollAfter(0);
  expect(report).toMatchObject({ posts: 1, reached: { through: iso(NOON) } });
  expect(report.problem.message).toMatch(/^Feed 1 \(127\.0\.0\.1\) .* other feeds are read/);
  expect((await pollAfter(MINUTE)).problem).toEqual(report.problem);
  expect(server.counters.requests).toBe(3);

  const { cursors, feeds } = boot().store;
  const kept = [report.problem, await results(), ...(await cursors.all()), ...(await feeds.all())];
  expect(JSON.stringify(kept)).not.toContain(FEED_KEY);
  server.options.fault = undefined;
  expect((await pollAfter(HOUR)).problem).toBeUndefined();
});

test('a feed that is gone is owed for a day, and asked once a day', async () => {
  const { server, pollAfter } = await world(['gone', 'main']);
  await pollAfter(0);
  let asked = 0;
  server.options.fault = (name) => name === 'gone' && ++asked && 410;
  expect(await pollAfter(HOUR)).toMatchObject({
    problem: { code: 'feed-gone', needsAction: true },
    reached: { owed: [{ from: iso(NOON), to: iso(NOON + HOUR) }] },
  });
  expect((await pollAfter(23.5 * HOUR)).reached.owed).toEqual([]);
  expect(asked).toBe(1);
});

test.each([[['old']], [['old', 'main']]])('follows a move, and stores once: %j', async (names) => {
  const { server, pollAfter } = await world(names);
  server.options.fault = (name) => name === 'old' && new URL(server.address('main'));
  server.add({ text: 'Hello', at: NOON });
  expect(await pollAfter(0)).toMatchObject({ posts: 1, problem: undefined });
});

test('follows no redirect from a public host to one that resolves to a private address', async () => {
  const resolve = async (host) => (host === 'localhost' ? ['127.0.0.1'] : ['203.0.113.5']);
  const { server, pollAfter } = await world(['main'], { resolve });
  server.fail(new URL(server.address('main').replace('127.0.0.1', 'localhost')));
  expect((await pollAfter(0)).problem.message).toContain('redirects to a private address');
  expect(server.counters.requests).toBe(1);
});

test('tells private addresses from public ones', () => {
  const hidden = ['10.1.2.3', '172.31.0.1', '::1', '::ffff:7f00:1', 'fd00::1', 'fe80::1'];
  expect([...hidden, '203.0.113.5', '172.32.0.1', '2001:db8::1'].filter(isPrivate)).toEqual(hidden);
});

test('keywordsOnly keeps what has a keyword, and the check says how much that is', async () => {
  const { server, boot, pollAfter } = await world(['main'], {
    keywords: ['Zed'],
    keywordsOnly: true,
  });
  for (const text of ['I like Zed', 'I am amazed']) server.add({ text, at: NOON });
  expect((await pollAfter(0)).posts).toBe(1);
  expect(await boot().sources[0].check()).toBe(
    'Feed 1 (127.0.0.1) lists 2 items, of which the topic takes 1',
  );
});

test('keywordsOnly without keywords is a problem', async () => {
  const { boot } = await world(['main'], { keywordsOnly: true });
  await expect(collect(boot().sources[0].read(undefined, never))).rejects.toThrow('no "keywords"');
});
