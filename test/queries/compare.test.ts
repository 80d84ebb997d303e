import { expect, test } from 'vitest';
import { recount } from '../../src/pipeline/rollups/recount.ts';
import { saveVolumes } from '../../src/pipeline/rollups/volumes.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { Comparison, loadComparison, parseCompareQuery } from '../../src/queries/compare.ts';
import { DAY, HOUR, iso } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { contextOn, countingScorer, NOON, never, post, scored } from '../support/parts.ts';

const RANGE = { from: iso(NOON - 10 * HOUR), to: iso(NOON) };

/** One post in each of the last `hours` hours. */
const hourly = (topic, hours = 10, overrides = {}) =>
  Array.from({ length: hours }, (_, n) =>
    post(n, { topic, createdAt: iso(NOON - (n + 1) * HOUR), ...overrides }),
  );

async function store(posts) {
  const judge = ({ text }) => scored(text.startsWith('{') ? JSON.parse(text) : {});
  const context = contextOn(memoryTables(), { scorer: countingScorer(judge) });
  await analyze(context, posts);
  const compare = async (query = RANGE) => {
    await recount(context, { stop: never });
    return Comparison.parse(await loadComparison(context, parseCompareQuery(query)));
  };
  return { context, compare };
}

test('shares of voice count unread posts too, in the order asked', async () => {
  const { context, compare } = await store([
    ...hourly('tea'),
    ...hourly('coffee'),
    ...hourly('cocoa'),
  ]);
  const counted = [{ start: RANGE.from, volume: { posts: 21 } }];
  await saveVolumes(context, { topic: 'tea', source: 'twitter' }, counted);

  expect(await compare({ ...RANGE, topics: 'tea, coffee' })).toMatchObject({
    topics: [
      { topic: 'tea', shareOfVoice: 0.75, estimate: { sampled: true, total: 30 } },
      { topic: 'coffee', shareOfVoice: 0.25, sources: ['twitter'], scorers: ['azure'] },
    ],
    caveats: [],
  });
  expect((await compare()).topics.map(({ shareOfVoice }) => shareOfVoice)).toEqual([0.2, 0.2, 0.6]);
  const wider = await compare({ from: iso(NOON - DAY), to: iso(NOON + DAY) });
  expect(wider.caveats).toEqual([]);
  const empty = await compare({ to: '2020-01-01' });
  expect(empty.topics.map(({ shareOfVoice }) => shareOfVoice)).toEqual([null, null, null]);
});

test('with an open range, a young topic has the interval of an old one', async () => {
  const old = post('old', { topic: 'tea', createdAt: iso(NOON - 100 * DAY) });
  const { compare } = await store([old, ...hourly('tea'), ...hourly('coffee')]);
  const { interval, topics, caveats } = await compare({ topics: 'coffee,tea' });
  expect(interval).toBe('day');
  expect(topics.map(({ series }) => series.map(({ total }) => total))).toEqual([[10], [1, 10]]);
  expect(caveats).toEqual([
    'coffee was not followed for the first 100 days of the comparison, so its share of voice may be too low.',
  ]);
});

test.each([
  [hourly('coffee', 10, { source: 'mastodon' }), /different sources \(coffee: Mastodon; tea: X\)/],
  [
    hourly('coffee', 10, { text: '{"scorer":"embedded"}' }),
    /scorers \(coffee: embedded; tea: azure\)/,
  ],
  [hourly('coffee', 10, { text: '{"modelVersion":"2"}' }), /coffee: azure\/2; tea: azure\/test/],
  [hourly('coffee').slice(3), /^coffee was not followed for the last 3 hours/],
  [hourly('coffee', 20).slice(15), /^coffee was not followed for any of the range/],
])('says why topics are not comparable (%#)', async (coffee, caveat) => {
  const { compare } = await store([...hourly('tea'), ...coffee]);
  expect((await compare()).caveats).toEqual([expect.stringMatching(caveat)]);
});

test('a polled topic may be quiet, but its gaps, unread posts and purges are caveats', async () => {
  const { context, compare } = await store([...hourly('tea'), ...hourly('coffee', 2)]);
  context.sources = [{ topic: 'coffee', name: 'twitter' }];
  const state = { firstPoll: RANGE.from, through: RANGE.to };
  await context.store.cursors.update('coffee_twitter', () => state);
  expect((await compare()).caveats).toEqual([]);

  const gap = { from: iso(NOON - DAY), to: iso(NOON - 8 * HOUR), reason: 'Too old.' };
  await context.store.gaps.add([{ topic: 'coffee', source: 'twitter', ...gap }]);
  await context.store.cursors.update('coffee_twitter', () => ({
    ...state,
    through: iso(NOON - 3 * HOUR),
  }));
  await context.store.detectors.update('coffee', () => ({ cleared: iso(NOON - 6 * HOUR) }));
  expect((await compare()).caveats).toEqual([
    expect.stringMatching(/^coffee was not followed for the first 4 hours/),
    expect.stringMatching(/^coffee lost the posts of 2 hours in gaps/),
    expect.stringMatching(/^coffee has the posts of 3 hours still to be read/),
  ]);
});

test.each([
  [{ topics: 'tea,milk' }, 'There is no topic milk. There are: tea.'],
  [{ topics: 'tea,tea' }, 'topics names tea twice.'],
  [{ topics: 'tea,' }, 'topics must be names with commas'],
  [{ topics: Array.from({ length: 21 }, (_, n) => `t${n}`).join() }, 'Name at most 20'],
  [{ from: '2026-02-02', to: '2026-02-01' }, 'from must not be later than to.'],
])('refuses %o', async (query, message) => {
  const { compare } = await store(hourly('tea', 1));
  await expect(compare(query)).rejects.toThrow(message);
});
