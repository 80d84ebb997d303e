import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { createDeletionTask } from '../../src/sources/bluesky/deletions.ts';
import { parseEvent } from '../../src/sources/bluesky/events.ts';
import { createPostMatcher } from '../../src/sources/bluesky/match.ts';
import { BLUESKY_SETTINGS } from '../../src/sources/bluesky/settings.ts';
import { DAY, HOUR, iso, MINUTE, SECOND } from '../../src/util/time.ts';
import { startBluesky } from '../support/bluesky-server.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { closing, contextOn, NOON, never, stored } from '../support/parts.ts';

const ZED = { zed: ['Zed'] };
const run = { stop: never };

async function world(topics = ZED, options = {}) {
  const context = contextOn(memoryTables());
  const server = await closing(startBluesky({ clock: context.clock }));
  server.follow(context, topics, options);
  context.tasks = [createDeletionTask(server.url)];
  return {
    context,
    server,
    async pollAfter(wait) {
      context.now += wait;
      return (await poll(context, run))[0];
    },
    async tidyAfter(wait) {
      context.now += wait;
      await upkeep(context, run);
      return (await context.store.jobs.get('bluesky-deletions')).problem;
    },
    listTexts: async (topic) => (await stored(context, { topic })).map(({ text }) => text).sort(),
    loadState: (topic = 'zed') => context.store.cursors.get(`${topic}_bluesky`),
  };
}

describe('topics', () => {
  test('share one connection, and a new one looks back without repeating the others', async () => {
    const { context, server, pollAfter, listTexts } = await world();
    server.add({ text: 'Vim, too old', at: NOON - 2 * HOUR });
    server.add({ text: 'Zed and Vim', at: NOON - 30 * MINUTE });
    await pollAfter(0);
    server.follow(context, { ...ZED, vim: ['vim'] });
    const reports = await poll(context, run);
    expect(reports.map(({ posts }) => posts)).toEqual([0, 1]);
    expect(await listTexts('vim')).toEqual(['Zed and Vim']);
    expect(server.counters.connections).toBe(2);
  });

  test('one whose lease is held elsewhere is left out, and loses nothing', async () => {
    const { context, server, pollAfter } = await world({ ...ZED, vim: ['vim'] });
    server.add({ text: 'Zed and Vim', at: NOON - MINUTE });
    const lease = { holder: 'other', until: NOON + SECOND };
    await context.store.cursors.update('zed_bluesky', () => ({ lease }));
    expect(await poll(context, run)).toMatchObject([
      { problem: { code: 'poll-busy' } },
      { posts: 1 },
    ]);
    expect((await pollAfter(MINUTE)).posts).toBe(1);
  });

  test('one with no posts saves its place during a long replay', async () => {
    const { context, loadState } = await world();
    let saved: unknown;
    context.sources[0].readTogether = async function* () {
      context.now += MINUTE;
      yield { topic: 'zed', page: { posts: [], cursor: 'halfway', through: iso(NOON) } };
      saved = (await loadState()).cursor;
    };
    await poll(context, run);
    expect(saved).toBe('halfway');
  });
});

describe('the stream', () => {
  test('may repeat, disorder and garble its frames', async () => {
    const { server, pollAfter, loadState } = await world();
    const junk = ['{', 'null', '[]', Buffer.from([0xff]), '{"time_us":9e15}'];
    server.options.rewrite = (frames) => [...junk, ...frames.flatMap((frame) => [frame, frame])];
    server.add({ text: 'Zed one', at: NOON - SECOND });
    server.add({ text: 'Zed of nobody', did: 'not a did' });
    expect(await pollAfter(0)).toMatchObject({ posts: 1, problem: undefined });
    server.add({ text: 'Zed, late', at: NOON - 3 * SECOND });
    expect((await pollAfter(MINUTE)).posts).toBe(1);
    expect((await loadState()).intake.days).toEqual({ '2026-12-21': 2 });
  });

  test('is joined again when it drops', async () => {
    const { server, pollAfter } = await world();
    for (const n of [1, 2, 3, 4]) server.add({ text: `Zed ${n}`, at: NOON - n * MINUTE });
    server.fail('cut');
    expect(await pollAfter(0)).toMatchObject({ posts: 4, problem: undefined });
  });

  test.each([
    ['stalls', { patience: 300 }, 'bluesky-unavailable'],
    ['outlasts the poll', { timeLimit: 300 }, 'bluesky-behind'],
  ])('is reported, and read only as far as it came, when it %s', async (_, limits, code) => {
    const { context, server, pollAfter, loadState } = await world(ZED, limits);
    server.add({ text: 'Zed one', at: NOON - 20 * MINUTE });
    server.add({ text: 'Zed two', at: NOON - 10 * MINUTE });
    server.options.rewrite = (frames) => frames.slice(0, -2);
    expect(await pollAfter(0)).toMatchObject({ posts: 1, problem: { code } });
    expect((await loadState()).through).toBe(iso(NOON - 20 * MINUTE));
    server.options.rewrite = undefined;
    server.follow(context, ZED);
    expect(await pollAfter(MINUTE)).toMatchObject({ posts: 1, problem: undefined });
  });

  test.each([36, 24])(
    'leaves a gap when a host keeps %i hours of a longer pause',
    async (hours) => {
      const { context, server, pollAfter } = await world();
      server.options.replayHours = hours;
      await pollAfter(0);
      await pollAfter(40 * HOUR);
      await pollAfter(20 * HOUR);
      expect(await context.store.gaps.list()).toMatchObject([
        { from: iso(NOON + 1), to: iso(NOON + (40 - hours) * HOUR) },
      ]);
    },
  );
});

describe('a post', () => {
  test.each([
    [iso(NOON - 2 * MINUTE), NOON - 2 * MINUTE],
    [iso(NOON + DAY), NOON - MINUTE],
    ['2015-01-01T00:00:00Z', NOON - MINUTE],
    [7, NOON - MINUTE],
  ])('that is dated %s has one key on any host', async (createdAt, expected) => {
    const { context, server, pollAfter } = await world();
    server.add({ text: 'Zed', at: NOON - MINUTE, createdAt });
    await pollAfter(0);
    server.options.skew = 1234;
    await context.store.cursors.update('zed_bluesky', () => ({}));
    expect((await pollAfter(0)).posts).toBe(1);
    expect(await stored(context)).toMatchObject([{ createdAt: iso(expected) }]);
  });

  test('is owed until the index has it, and left out if it was deleted or opted out', async () => {
    const { server, pollAfter, listTexts, loadState } = await world();
    server.optedOut.add('did:plc:shy');
    server.add({ text: 'Zed, shy', did: 'did:plc:shy', at: NOON - 9 * MINUTE });
    server.add({ text: 'Zed, slow', at: NOON - MINUTE, indexDelay: 3 * HOUR });
    server.remove(server.add({ text: 'Zed, regretted', at: NOON - SECOND }));
    await pollAfter(0);
    await pollAfter(2 * HOUR);
    expect((await loadState()).owed).toEqual([
      { from: iso(NOON - MINUTE), to: iso(NOON - MINUTE + 1) },
    ]);
    await pollAfter(2 * HOUR);
    expect(await listTexts()).toEqual(['Zed, slow']);
    expect((await loadState()).owed).toEqual([]);
  });

  test.each(['500', 'html', 'rate-limit'])('waits while lookups give %s', async (fault) => {
    const { context, server, pollAfter } = await world();
    server.add({ text: 'Zed', at: NOON - MINUTE });
    server.options.fault = (kind) => (kind === 'lookup' ? fault : undefined);
    const { posts, problem } = await pollAfter(0);
    expect(posts).toBe(0);
    await expect(context.sources[0].check()).rejects.toThrow(problem.message);
    server.options.fault = undefined;
    expect((await pollAfter(6 * MINUTE)).posts).toBe(1);
  });

  const linking = (uri) => ({ text: 'see this...', facets: [{ features: [{ uri }] }] });
  test.each([
    [linking('https://zed.dev/blog'), true],
    [linking('https://example.com/?from=zed.dev'), false],
    [linking('https://bsky.app/profile/zed.dev'), false],
    [{ text: 'zed.dev', langs: ['ja', 'en-GB'] }, true],
    [{ text: 'zed.dev', langs: [] }, true],
    [{ text: 'zed.dev', langs: ['ja'] }, false],
  ])('like %j matches: %s', (record, expected) => {
    const match = createPostMatcher([{ keywords: ['zed.dev'], language: 'en' }]);
    expect(match(record).length > 0).toBe(expected);
  });

  test('is matched by its text whatever else its record holds', () => {
    const match = createPostMatcher([{ keywords: ['zed'] }]);
    const any = fc.jsonValue();
    const facets = fc.oneof(any, fc.array(fc.record({ features: fc.oneof(any, fc.array(any)) })));
    const records = fc.record({ text: fc.constant('Zed'), facets, embed: any, langs: any });
    const property = fc.property(records, (record) => {
      const commit = { collection: 'app.bsky.feed.post', rkey: 'a', record };
      const event = parseEvent(JSON.stringify({ did: 'did:plc:a', time_us: NOON * 1000, commit }));
      expect(match(event.record)).toHaveLength(1);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('deletions', () => {
  test('and later opt-outs are followed, even those that the stream no longer holds', async () => {
    const { server, pollAfter, tidyAfter, listTexts } = await world();
    const deleted = server.add({ text: 'Zed, deleted' });
    server.add({ text: 'Zed, shy', did: 'did:plc:shy' });
    server.add({ text: 'Zed, kept' });
    await pollAfter(0);
    await tidyAfter(0);
    server.remove(deleted);
    server.optedOut.add('did:plc:shy');
    const { lookups } = server.counters;
    await tidyAfter(HOUR);
    expect(server.counters.lookups).toBe(lookups);
    await tidyAfter(3 * DAY);
    expect(await listTexts()).toEqual(['Zed, kept']);
  });

  test.each(['500', 'html', 'rate-limit', 'empty'])('are not read into %s', async (fault) => {
    const { server, pollAfter, tidyAfter, listTexts } = await world();
    for (let n = 0; n < 30; n++) server.add({ text: `Zed ${n}`, did: `did:plc:n${n}` });
    await pollAfter(0);
    server.options.fault = () => fault;
    expect((await tidyAfter(0)).code).toMatch(/^bluesky-/);
    server.options.fault = undefined;
    expect(await tidyAfter(6 * MINUTE)).toBeUndefined();
    expect(await listTexts()).toHaveLength(30);
  });

  test('are looked for in steps', async () => {
    const { context, server, pollAfter, tidyAfter } = await world();
    const add = (_, n) => server.add({ text: `Zed ${n}`, at: NOON - n * SECOND });
    const oldest = Array.from({ length: 2510 }, add).at(-1);
    await pollAfter(0);
    server.remove(oldest);
    await tidyAfter(0);
    expect(await stored(context)).toHaveLength(2510);
    await tidyAfter(MINUTE);
    expect(await stored(context)).toHaveLength(2509);
  });
});

test.each([
  ['wss://example.com/subscribe', 'wss://example.com'],
  ['ws://127.0.0.1:6008/', 'ws://127.0.0.1:6008'],
  ['ws://example.com', undefined],
  ['https://example.com', undefined],
  ['wss://example.com?cursor=1', undefined],
])('BLUESKY_JETSTREAM_URL=%s gives %s', (given, expected) => {
  expect(BLUESKY_SETTINGS.BLUESKY_JETSTREAM_URL.schema.safeParse(given).data).toBe(expected);
});
