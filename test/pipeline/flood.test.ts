import { expect, test } from 'vitest';
import { limitFlood, WHOLE_POSTS_A_DAY } from '../../src/pipeline/ingest/flood.ts';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { listFloods, listPollProblems } from '../../src/queries/problems.ts';
import { loadSummary } from '../../src/queries/summary.ts';
import { createExclusion } from '../../src/sources/exclusions.ts';
import { DAY, HOUR, iso, MINUTE, toDay } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { contextOn, NOON, never, post } from '../support/parts.ts';

const SLOT = 5 * MINUTE;
const nearlyFull = (room) => ({
  days: { [toDay(iso(NOON))]: WHOLE_POSTS_A_DAY - room },
  slots: [],
});

function pageOf(count, from, step, overrides = {}) {
  const posts = Array.from({ length: count }, (_, n) =>
    post(`${from}-${n}`, { source: 'bluesky', createdAt: iso(from + n * step), ...overrides }),
  );
  return { posts, cursor: from, through: iso(NOON) };
}

test('past the limit a sample is stored, the total stays true, and only status says so', async () => {
  const pages = [0, 1, 2, 3, 4, 5].map((n) => pageOf(300, NOON - HOUR + (n * SLOT) / 2, 500));
  pages.push(pageOf(50, NOON - HOUR + 1, 1, { text: 'A GIVEAWAY!' }));
  pages.push(pageOf(50, NOON - HOUR + 2, 1, { authorId: 'bot' }));
  const source = {
    name: 'bluesky',
    topic: 'azure',
    limitsFloods: true,
    excludes: createExclusion({ exclude: ['giveaway'], excludeAuthors: ['bot'] }),
    async *read() {
      yield* pages;
    },
  };
  const context = contextOn(memoryTables(), { sources: [source] });
  await context.store.cursors.update('azure_bluesky', () => ({ intake: nearlyFull(100) }));
  await poll(context, { stop: never });
  await upkeep(context, { stop: never });

  const filter = { topic: 'azure', from: iso(NOON - HOUR), to: iso(NOON) };
  const { total, estimate } = await loadSummary(context, filter);
  expect(estimate).toMatchObject({ sampled: true, total: 1800 });
  expect(total).toBeGreaterThan(100);
  expect(total).toBeLessThanOrEqual(260);

  const cursors = await context.store.cursors.all();
  expect(listFloods(context, cursors)).toMatchObject([{ code: 'flood-limit', deferred: true }]);
  // These are what a blind alert is raised for.
  expect(listPollProblems(context, cursors)).toEqual([]);
  context.now += 2 * DAY;
  expect(listFloods(context, cursors)).toEqual([]);
});

test('a late post never replaces the count of a slot that has been forgotten', () => {
  let { intake } = limitFlood(pageOf(500, NOON, 1), nearlyFull(0));
  ({ intake } = limitFlood(pageOf(100, NOON + SLOT, SLOT), intake));
  const late = pageOf(30, NOON + 1, 1);
  const again = pageOf(500, NOON + 2, 1);
  expect(limitFlood(late, intake).page).toEqual(late);
  expect(limitFlood(again, intake).page.volumes).toBeUndefined();
});

test('many backdated posts do not make it forget the present', () => {
  let { intake } = limitFlood(pageOf(500, NOON, 1), nearlyFull(0));
  ({ intake } = limitFlood(pageOf(100, NOON - 200 * DAY, DAY), intake));
  expect(limitFlood(pageOf(500, NOON + 1000, 1), intake).page.volumes).toEqual([
    { start: iso(NOON), volume: { posts: 1000 } },
  ]);
});
