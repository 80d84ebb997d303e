import { describe, expect, test } from 'vitest';
import { purge } from '../../src/pipeline/deletion/purge.ts';
import { recount } from '../../src/pipeline/rollups/recount.ts';
import { collect } from '../../src/util/iterate.ts';
import { DAY, HOUR, iso, MINUTE } from '../../src/util/time.ts';
import { NOON, never, stored } from '../support/parts.ts';
import { BUSY, between, DAILY, startWorld } from './world.ts';

const RUN = { stop: never };

/** Ten calm hours, in two of which an outage makes most of the posts. */
async function followOutage() {
  const world = await startWorld({ env: { TWITTER_DAILY_POSTS: '1000' } });
  world.write(BUSY, -DAY, 11 * HOUR, { negative: 0 });
  world.write(10 * BUSY, 4 * HOUR, 6 * HOUR, { negative: 1, word: 'login' });
  await world.poll();
  await world.runUntil(11 * HOUR);
  return { world, range: between(0, 10 * HOUR) };
}

describe('a summary', () => {
  test('weighs each period by its count, and its released figures count stored posts', async () => {
    const { world, range } = await followOutage();
    const { total, negative, estimate, sources } = await world.summary(range);
    const posts = await stored(world.app, range);
    expect(total).toBe(posts.length);
    expect(negative).toBe(posts.filter(({ sentiment }) => sentiment === 'negative').length);

    const truth = world.countWritten({ ...range, search: 'awful' }) / world.countWritten(range);
    expect(estimate).toMatchObject({ sampled: true, sampleSize: total });
    expect(estimate.negativeShare).toBeCloseTo(truth, 0.8);
    expect(estimate.negativeLow).toBeLessThan(truth);
    expect(estimate.negativeHigh).toBeGreaterThan(truth);
    expect(sources.map((source) => source.estimate)).toEqual([estimate]);
  });

  test.each([{ search: 'login' }, { sentiment: 'negative' }])(
    'with %o weighs the posts that it finds',
    async (filter) => {
      const { world, range } = await followOutage();
      const { estimate } = await world.summary({ ...range, ...filter });
      expect(estimate).toMatchObject({ sampled: true, negativeShare: expect.closeTo(1, 9) });
      const truth = world.countWritten({ ...range, search: 'login' });
      expect(estimate.total / truth).toBeCloseTo(1, 0.4);
    },
  );

  test('with a search weighs the posts of an hour that it covers in part', async () => {
    const { world } = await followOutage();
    const filter = { ...between(4 * HOUR + MINUTE, 5 * HOUR), search: 'acme' };
    const { estimate } = await world.summary(filter);
    expect(estimate.total / world.countWritten(filter)).toBeCloseTo(1, 0.3);
  });

  test('does not claim to have searched the posts that were never read', async () => {
    const { world, range } = await followOutage();
    const { estimate } = await world.summary({ ...range, search: 'refund' });
    expect(estimate).toMatchObject({ sampled: true, total: 0 });
  });

  test('with a search is not sure of posts that wait for a score', async () => {
    const world = await startWorld();
    world.write(DAILY / 2, -DAY, 2 * HOUR);
    await world.runUntil(30 * MINUTE);
    const holdUntil = iso(NOON + DAY);
    world.app.scorer.score = async (texts) => ({
      outcomes: texts.map(() => ({ status: 'unscored', retry: 'later', reason: 'Down.' })),
      billed: 0,
      problem: { code: 'down', message: 'Down.', cure: 'Wait.', holdUntil },
    });
    await world.runUntil(2 * HOUR);

    const { total, estimate } = await world.summary({ ...between(0, 2 * HOUR), search: 'acme' });
    expect(estimate).toMatchObject({ sampled: true, total });
    expect(estimate.negativeHigh).toBeGreaterThan(estimate.negativeLow);
  });
});

test('a rollup has `estimatedTotal` only where it was sampled', async () => {
  const world = await startWorld();
  world.write(DAILY / 4, -3 * HOUR, 4 * HOUR);
  world.write(5 * BUSY, 2 * HOUR, 3 * HOUR);
  await world.poll();
  await world.runUntil(4 * HOUR);

  const rows = (await collect(world.tables('rollups').pages({}))).flat();
  const findRow = (key) => rows.find(({ rowKey }) => rowKey.startsWith(key));
  expect(findRow('hour_2026-12-21T12').estimatedTotal).toBeUndefined();
  const surge = findRow('hour_2026-12-21T14');
  expect(surge.estimatedTotal).toBe(world.countWritten(between(2 * HOUR, 3 * HOUR)));
  expect(surge.total).toBeLessThan(surge.estimatedTotal);
  const slots = JSON.parse(surge.slots).map(([read, , , counted = read]) => counted);
  expect(slots.reduce((sum, posts) => sum + posts)).toBe(surge.estimatedTotal);
  expect(findRow('day_2026-12-21').estimatedTotal).toBe((await world.summary()).estimate.total);
});

describe('forgetting', () => {
  test('retention removes the sample and keeps its estimate', async () => {
    const world = await startWorld({ env: { RETENTION_DAYS: '1' } });
    world.write(3 * DAILY, -3 * DAY, 2 * DAY);
    await world.poll();
    expect((await world.summary(between(-3 * DAY, -DAY))).series).toEqual([]);
    await world.runUntil(6 * HOUR, HOUR);
    const range = between(0, 4 * HOUR);
    const { estimate } = await world.summary(range);

    await world.runUntil(36 * HOUR, 3 * HOUR);
    expect(await stored(world.app, range)).toEqual([]);
    expect(await world.summary(range)).toMatchObject({ estimate, gaps: [] });
  });

  test('a purge by date takes the counts too, and one by id leaves them', async () => {
    const world = await startWorld();
    world.write(BUSY, -DAY, DAY);
    await world.poll();
    await world.runUntil(3 * HOUR);
    const [early, late] = [between(-DAY, HOUR), between(HOUR, 2 * HOUR)];

    await purge(world.app, RUN, { topic: 'acme', before: early.to }, true);
    await recount(world.app, RUN);
    expect((await world.summary(early)).estimate.total).toBe(world.countWritten(early));

    const [{ postId }] = await stored(world.app, { from: late.from });
    await purge(world.app, RUN, { topic: 'acme', id: postId }, false);
    await purge(world.app, RUN, { topic: 'acme', before: early.to }, false);
    await world.runUntil(4 * HOUR);
    expect((await world.summary(early)).series).toEqual([]);
    expect((await world.summary(late)).estimate.total).toBe(world.countWritten(late));
  });
});
