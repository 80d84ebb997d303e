import { expect, test } from 'vitest';
import { COLUMNS } from '../../src/domain/result.ts';
import { formatCsv } from '../../src/output/formats.ts';
import { saveVolumes } from '../../src/pipeline/rollups/volumes.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { parseFilter } from '../../src/queries/filter.ts';
import { listMatching } from '../../src/queries/matching.ts';
import { loadPosts } from '../../src/queries/posts.ts';
import { loadSummary } from '../../src/queries/summary.ts';
import { loadTopics } from '../../src/queries/topics.ts';
import { collect } from '../../src/util/iterate.ts';
import { HOUR, iso } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { contextOn, countingScorer, NOON, never, post, scored } from '../support/parts.ts';

const START = NOON - 10 * HOUR;
const hour = (number) => ({
  from: iso(START + number * HOUR),
  to: iso(START + (number + 1) * HOUR),
});

function judge({ text }) {
  if (text.includes('waits')) return { status: 'unscored', retry: 'later', reason: 'Busy.' };
  const sentiment = text.includes('lovely') ? 'positive' : 'negative';
  return scored({ sentiment, relevant: !text.includes('sky') });
}

/** Each hour is a list of texts, and how many posts have each. */
async function store(...hours) {
  const context = contextOn(memoryTables(), { scorer: countingScorer(judge) });
  let id = 0;
  const posts = hours.flatMap((texts, number) =>
    Object.entries(texts).flatMap(([text, count]) =>
      Array.from({ length: count }, () =>
        post(++id, { text: `${text} ${id}`, createdAt: hour(number).from }),
      ),
    ),
  );
  await analyze(context, posts);
  await upkeep(context, { stop: never });
  return context;
}

const MIXED = { 'the login is broken': 4, 'the portal is lovely': 6, 'the sky is grey': 30 };

test('an irrelevant post is in no figure or theme', async () => {
  const context = await store(MIXED, { 'the sky is grey': 5 });
  for (const filter of [{}, { search: 'the' }]) {
    const summary = await loadSummary(context, filter);
    expect(summary).toMatchObject({ total: 10, negative: 4, irrelevant: 35 });
    expect(summary.estimate).toMatchObject({ sampled: false, total: 10, negativeShare: 0.4 });
    expect(summary.estimate).toMatchObject({ sampleSize: 10, roughTotal: false });
    expect(JSON.stringify([summary.themes, summary.aspects])).toContain('login');
    expect(JSON.stringify(summary)).not.toMatch(/sky|grey/);
  }
  const negative = await loadSummary(context, { sentiment: 'negative' });
  expect(negative).toMatchObject({ total: 4, estimate: { total: 4 } });
  expect(await loadTopics(context)).toMatchObject([{ total: 10, irrelevant: 35 }]);
});

test.each([
  [{}, 10, 40],
  [{ sentiment: 'negative' }, 4, 4],
  [{ theme: 'sky' }, 0, 0],
  [{ relevant: 'true' }, 10, 10],
  [{ relevant: 'false' }, 30, 30],
  [{ relevant: 'any', sentiment: 'negative' }, 34, 34],
])('%o lists %i posts, and exports %i', async (query, listed, exported) => {
  const context = await store(MIXED);
  const filter = parseFilter(query);
  expect((await loadPosts(context, filter, { limit: 50 })).posts).toHaveLength(listed);
  expect(await collect(listMatching(context, filter))).toHaveLength(exported);
});

test('a CSV ends with `relevant`, and tells false from unjudged', async () => {
  const lines = await collect(formatCsv([{ relevant: true }, { relevant: false }, {}], COLUMNS));
  const lastCells = lines.map((line) => line.trim().split(',').at(-1));
  expect(lastCells).toEqual(['relevant', 'true', 'false', '']);
});

test("waiting posts are scaled down by their hour's sample, or by one that it borrows", async () => {
  const context = await store({ ...MIXED, 'the post waits': 40 }, { 'the post waits': 80 });
  const scaled = { sampled: true, roughTotal: true, scaledTotal: true };
  for (const filter of [{}, { search: 'the' }]) {
    const { estimate, series } = await loadSummary(context, filter);
    expect(estimate).toMatchObject({ ...scaled, total: 40, sampleSize: 10 });
    expect(estimate.negativeShare).toBeCloseTo(0.4);
    expect(series.map((point) => point.estimate.total)).toEqual([20, 20]);
  }
  expect((await loadSummary(context, hour(1))).estimate).toMatchObject({ ...scaled, total: 20 });
  const byDays = await loadSummary(context, { from: '2026-01-01', to: '2027-01-01' });
  expect(byDays).toMatchObject({ interval: 'day', estimate: { ...scaled, total: 40 } });
});

test('so are posts that were counted and not read', async () => {
  const context = await store(MIXED);
  const counted = { start: iso(START), volume: { posts: 4000 } };
  await saveVolumes(context, { topic: 'azure', source: 'twitter' }, [counted]);
  await upkeep(context, { stop: never });
  for (const filter of [{}, { search: 'the' }]) {
    const { estimate } = await loadSummary(context, filter);
    expect(estimate).toMatchObject({ total: 1000, scaledTotal: true });
    // Ten posts tell the mood, and not forty.
    expect(estimate.negativeHigh - estimate.negativeLow).toBeGreaterThan(0.5);
  }
});

test('a sample with no relevant post is still only a sample', async () => {
  const context = await store({ 'the sky is grey': 10, 'the post waits': 90 });
  const { estimate } = await loadSummary(context, {});
  expect(estimate).toMatchObject({ sampled: true, total: 0, negativeShare: null });
});
