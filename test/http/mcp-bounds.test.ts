import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ENDPOINTS } from '../../src/http/endpoints.ts';
import { loadBounded, MAX_REPLY_BYTES } from '../../src/http/mcp/bounds.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { HOUR, iso } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { contextOn, NOON, post, stored } from '../support/parts.ts';

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));

async function bound(query, load) {
  const reply = await loadBounded(query, load);
  expect(Buffer.byteLength(JSON.stringify(reply))).toBeLessThanOrEqual(MAX_REPLY_BYTES);
  return reply;
}

test('pages that are cut give every post once, whatever their lengths', async () => {
  const lengths = fc.array(fc.integer({ min: 1, max: 1500 }), { minLength: 120, maxLength: 160 });
  const property = fc.asyncProperty(
    lengths,
    fc.integer({ min: 60, max: 1000 }),
    async (all, limit) => {
      const context = contextOn(memoryTables());
      const posts = all.map((length, n) => post(n, { text: `a${'😀'.repeat(length)}` }));
      await analyze(context, posts);

      const load = (query) => ENDPOINTS.posts.answer(context, query);
      const pages = [await bound({ limit }, load)];
      while (pages.at(-1).cursor)
        pages.push(await bound({ limit, cursor: pages.at(-1).cursor }, load));

      const found = pages.flatMap((page) => page.posts);
      const listIds = (list) => list.map(({ postId }) => postId);
      expect(listIds(found)).toEqual(listIds(await stored(context)));
      expect(found.every(({ text }) => text.isWellFormed())).toBe(true);
      expect(pages[0].cut.join()).toMatch(/Send `cursor` back.*Texts over 500/);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 3 });
});

test('a long post comes whole when it is asked for alone', async () => {
  const reply = { posts: [{ text: 'a'.repeat(20_000) }] };
  expect(await bound({}, async () => reply)).toEqual(reply);
});

test('following the advice gives every alert', async () => {
  const context = { ...contextOn(memoryTables()), settings: { alerts: { dashboard: '' } } };
  for (const n of times(150, Number)) {
    const span = { from: iso(NOON - (n + 1 + (n % 4)) * HOUR), to: iso(NOON - n * HOUR) };
    const alert = { id: `a${n}`, kind: 'spike', at: span.to, message: 'm'.repeat(800), ...span };
    await context.store.alerts.add({ ...alert, complaints: [], posts: [] }, []);
  }
  const seen = new Set();
  let to: string | undefined;
  do {
    const page = await bound({ limit: 1000, to }, (query) =>
      ENDPOINTS.alerts.answer(context, query),
    );
    for (const { id } of page.alerts) seen.add(id);
    to = page.cut && /to=(\S+Z)/.exec(page.cut[0])[1];
  } while (to);
  expect(seen.size).toBe(150);
});

test('a comparison keeps every topic and caveat, both moods, and one start for its series', async () => {
  const topics = times(20, (n) => ({
    topic: `t${n}`,
    series: times(200 - n, (hour) => ({ start: iso(NOON + hour * HOUR), rest: 'x'.repeat(350) })),
    themes: times(16, (at) => ({
      sentiment: at < 8 ? 'negative' : 'positive',
      example: { text: 'x'.repeat(3000) },
    })),
  }));
  const caveats = times(20, (n) => `t${n} has a gap.`);
  const reply = await bound({}, async () => ({ topics, caveats }));
  const [, to] = /to=(\S+Z)/.exec(reply.cut.join());

  expect([reply.topics.length, reply.caveats]).toEqual([20, caveats]);
  expect(reply.cut).toHaveLength(3);
  for (const [n, { series, themes }] of reply.topics.entries()) {
    expect(series).toEqual(topics[n].series.filter(({ start }) => start >= to));
    expect(new Set(themes.map(({ sentiment }) => sentiment)).size).toBe(2);
  }
});

test('any other list says how much of it is there', async () => {
  const topics = times(2000, (n) => ({ name: `topic-${n}`, sources: ['mastodon'], total: n }));
  const reply = await bound({}, async () => ({ topics }));
  expect(reply.topics.length).toBeGreaterThan(800);
  expect(reply.cut[0]).toContain(`\`topics\` has only the first ${reply.topics.length} of 2000.`);
});

test('a reply that cannot fit is an error', async () => {
  const load = async () => ({ posts: [{ url: 'x'.repeat(MAX_REPLY_BYTES) }] });
  await expect(loadBounded({}, load)).rejects.toThrow('over 50000 bytes');
});
