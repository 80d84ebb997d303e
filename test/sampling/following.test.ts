import { describe, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../src/util/time.ts';
import { NOON, stored } from '../support/parts.ts';
import { X_OAUTH } from '../support/x-server.ts';
import { BUSY, between, DAILY, startWorld } from './world.ts';

const RICH = { TWITTER_DAILY_POSTS: '100000' };

/** A busy topic, after its first poll. */
async function startBusy(options = {}) {
  const world = await startWorld(options);
  world.write(BUSY, -DAY, DAY);
  await world.poll();
  return world;
}

async function expectTrueVolumes(world, range) {
  const { estimate, series } = await world.summary(range);
  expect(estimate).toMatchObject({ total: world.countWritten(range), roughTotal: false });
  for (const { start, estimate } of series) {
    const from = Date.parse(start) - NOON;
    const hour = { ...range, ...between(from, from + HOUR) };
    expect([start, estimate.total]).toEqual([start, world.countWritten(hour)]);
  }
}

async function expectNothingAmiss(world) {
  const { gaps, topics } = await world.status();
  const owed = topics.flatMap((topic) => topic.owed);
  expect({ gaps, owed, problems: [...world.problems] }).toEqual({
    gaps: [],
    owed: [],
    problems: [],
  });
  expect(world.alerts.filter(({ kind }) => kind === 'blind')).toEqual([]);
  expect(Math.max(...Object.values(world.bills))).toBeLessThanOrEqual(DAILY);
  expect(world.x.counters.repeats).toBe(0);
}

describe('a topic that fits its budget', () => {
  test('is read whole, and buys one count', async () => {
    const world = await startWorld();
    world.write(DAILY / 2, -DAY, DAY);
    await world.poll();
    await world.runUntil(DAY, HOUR);

    const range = between(-3 * HOUR, 23 * HOUR);
    const { total, negative, estimate } = await world.summary(range);
    expect(total).toBe(world.countWritten(range));
    expect(estimate).toMatchObject({ sampled: false, total, negativeLow: negative / total });
    expect(world.x.counters.counts).toBe(1);
    expect((await world.topic()).size).toMatchObject({ sampled: false, readShare: 1 });
    await expectNothingAmiss(world);
  });

  test('passes into sampling in a surge, and back', async () => {
    const world = await startWorld();
    world.write(DAILY / 4, -DAY, 2 * DAY);
    world.write(5 * BUSY, HOUR, 3 * HOUR);
    await world.poll();
    await world.runUntil(3 * HOUR);
    expect((await world.topic()).size.sampled).toBe(true);

    await world.runUntil(DAY, HOUR);
    expect((await world.topic()).size.sampled).toBe(false);
    const { counts } = world.x.counters;
    await world.runUntil(DAY + 6 * HOUR, HOUR);
    expect(world.x.counters.counts).toBe(counts);
    await expectTrueVolumes(world, between(0, DAY + 5 * HOUR));
    await expectNothingAmiss(world);
  });
});

describe('a busy topic', () => {
  test("has the past week's volumes after its first poll", async () => {
    const world = await startWorld();
    world.write(2 * DAILY, -8 * DAY, 0);
    await world.poll();
    await expectTrueVolumes(world, between(-7 * DAY + HOUR, -HOUR));
    expect(world.x.counters.counts).toBe(1);

    const { total, estimate } = await world.summary(between(-3 * DAY, -2 * DAY));
    expect(total).toBe(0);
    expect(estimate).toMatchObject({ sampled: true, negativeShare: null, negativeHigh: 1 });
  });

  test.each([
    ['as its guides say', {}],
    ['with `post_count`', { spelling: 'post' }],
    ['in pages', { pageSize: 1000 }],
    ['without empty minutes', { omitEmpty: true }],
    ['in whole minutes', { wholeEdges: true }],
  ])('has true volumes when X counts %s', async (_, counts) => {
    const world = await startBusy({ counts });
    await world.runUntil(3 * HOUR, 7.3 * MINUTE);
    await expectTrueVolumes(world, between(-DAY, 2 * HOUR));
    const { posts, counts: bought } = world.x.counters;
    expect((await world.status()).spending.today.posts).toBe(posts + bought);
    await expectNothingAmiss(world);
  });

  test('is counted with OAuth keys', async () => {
    const env = {
      TWITTER_BEARER_TOKEN: '',
      TWITTER_API_KEY: X_OAUTH.apiKey,
      TWITTER_API_SECRET: X_OAUTH.apiSecret,
      TWITTER_ACCESS_TOKEN: X_OAUTH.accessToken,
      TWITTER_ACCESS_SECRET: X_OAUTH.accessSecret,
    };
    const world = await startBusy({ env });
    await world.runUntil(2 * HOUR);
    await expectTrueVolumes(world, between(-DAY, HOUR));
    await expectNothingAmiss(world);
  });

  test('leaves no gap, and keeps its volumes, when the week is over', async () => {
    const world = await startWorld();
    world.write(3 * DAILY, -DAY, 9 * DAY);
    await world.poll();
    await world.runUntil(8 * DAY + 6 * HOUR, 6 * HOUR);
    await expectTrueVolumes(world, between(0, 8 * DAY));
    await expectNothingAmiss(world);
  });

  test('has a gap for the time that it could not even count', async () => {
    const world = await startBusy();
    await world.runUntil(8 * DAY, 8 * DAY);
    const { gaps } = await world.summary();
    expect(gaps).toHaveLength(1);
    expect(Date.parse(gaps[0].to) - Date.parse(gaps[0].from)).toBeGreaterThanOrEqual(DAY);
  });

  test.each([0, 0.1])(
    'is read whole, and no post twice, once the budget is raised (counts run high by %f)',
    async (surplus) => {
      const world = await startBusy({ counts: { surplus } });
      await world.runUntil(4 * HOUR);
      await world.restart(RICH);
      await world.runUntil(5 * HOUR);

      const range = between(-3 * HOUR, 4 * HOUR);
      const { total, negative, estimate } = await world.summary(range);
      expect(total).toBe(world.countWritten(range));
      const share = expect.closeTo(negative / total, 9);
      expect(estimate).toMatchObject({ sampled: false, total, negativeShare: share });
      expect([world.x.counters.repeats, [...world.problems]]).toEqual([0, []]);
    },
  );
});

describe('when X refuses counts', () => {
  test.each([403, 429, 500])(
    'with %i, volumes are rough and said to be, until counts return',
    async (fault) => {
      const world = await startBusy();
      world.x.options.counts.fault = fault;
      await world.runUntil(8 * HOUR);
      const range = between(0, 7 * HOUR);
      const { estimate } = await world.summary(range);
      expect(estimate.roughTotal).toBe(true);
      expect(estimate.total / world.countWritten(range)).toBeCloseTo(1, 0.3);
      expect((await world.topic()).size.countsRefused).toContain('would not count');

      world.x.options.counts.fault = undefined;
      await world.runUntil(10 * HOUR);
      await expectTrueVolumes(world, between(-HOUR, 9 * HOUR));
      expect((await world.topic()).size.countsRefused).toBeUndefined();
      await expectNothingAmiss(world);
    },
  );

  test('from the first poll, the topic is still sampled', async () => {
    const world = await startBusy({ counts: { fault: 403 } });
    await world.runUntil(6 * HOUR);
    const range = between(-3 * HOUR, 5 * HOUR);
    const { estimate } = await world.summary(range);
    expect(estimate).toMatchObject({ sampled: true, roughTotal: true });
    expect(estimate.total / world.countWritten(range)).toBeCloseTo(1, 0.3);
    await expectNothingAmiss(world);
  });

  test('no guess outlives them, though the posts came in bursts', async () => {
    const world = await startWorld();
    world.write(BUSY, -DAY, 0);
    world.write(DAILY / 4, 0, 9 * HOUR);
    for (const hour of [1, 3, 5]) world.write(BUSY, hour * HOUR, hour * HOUR + 20 * MINUTE);
    await world.poll();
    world.x.options.counts.fault = 500;
    world.write(5 * BUSY, 8 * HOUR - 2 * MINUTE, 8 * HOUR);
    await world.runUntil(8 * HOUR, 8 * HOUR);
    world.x.options.counts.fault = undefined;
    await world.runUntil(10 * HOUR, HOUR);
    await expectTrueVolumes(world, between(0, 9 * HOUR));
  });

  test('and then the topic quietens, its rough volumes are still counted', async () => {
    const world = await startWorld();
    world.write(BUSY, -DAY, 6 * HOUR);
    await world.poll();
    world.x.options.counts.fault = 403;
    await world.runUntil(20 * HOUR, HOUR);
    expect((await world.topic()).size.sampled).toBe(false);
    expect((await world.summary(between(7 * HOUR, 20 * HOUR))).series).toEqual([]);
    world.x.options.counts.fault = undefined;
    await world.runUntil(23 * HOUR, HOUR);
    await expectTrueVolumes(world, between(0, 20 * HOUR));
  });

  test('and searches too, that is a problem, and no volume is made up', async () => {
    const world = await startBusy();
    await world.runUntil(HOUR);
    world.x.options.counts.fault = 402;
    world.x.options.fault = () => 'credits-depleted';
    await world.runUntil(4 * HOUR);
    expect((await world.status()).ok).toBe(false);
    expect([...world.problems]).toEqual(['twitter-no-credits']);
    expect((await world.summary(between(HOUR, 4 * HOUR))).series).toEqual([]);

    world.x.options.counts.fault = undefined;
    world.x.options.fault = undefined;
    await world.runUntil(6 * HOUR);
    await expectTrueVolumes(world, between(0, 5 * HOUR));
    expect((await world.status()).ok).toBe(true);
  });
});

test.each(['forbidden', 'bad-query'])(
  'a search that fails (%s) stays a problem through the polls that have nothing to buy',
  async (fault) => {
    const world = await startBusy();
    world.x.options.fault = () => fault;
    await world.runUntil(2 * HOUR, 5 * MINUTE);
    for (let minutes = 5; minutes <= 60; minutes += 5) {
      await world.runUntil(2 * HOUR + minutes * MINUTE);
      expect((await world.status()).ok).toBe(false);
    }
    expect(world.alerts.map(({ kind }) => kind)).toEqual(['blind']);

    world.x.options.fault = undefined;
    await world.runUntil(4 * HOUR);
    expect((await world.status()).ok).toBe(true);
  },
);

describe('with TWITTER_SAMPLING=off', () => {
  const OFF = { TWITTER_SAMPLING: 'off' };

  test('nothing is counted, and the rest is owed', async () => {
    const world = await startBusy({ env: OFF });
    await world.runUntil(HOUR);
    const { owed, total, estimate } = await world.summary();
    expect(owed.length).toBeGreaterThan(0);
    expect(estimate).toMatchObject({ sampled: false, total });
    expect([world.x.countRequests, [...world.problems]]).toEqual([[], ['twitter-budget']]);
  });

  test('sampling can be left and taken up again', async () => {
    const world = await startBusy();
    await world.runUntil(2 * HOUR);
    await world.restart(OFF);
    const { counts } = world.x.counters;
    await world.runUntil(5 * HOUR);
    expect(world.x.counters.counts).toBe(counts);
    expect(await world.topic()).toMatchObject({ size: { sampled: false } });
    expect((await world.topic()).owed.length).toBeGreaterThan(0);

    await world.restart();
    await world.runUntil(7 * HOUR);
    await expectTrueVolumes(world, between(-3 * HOUR, 6 * HOUR));
    expect([(await world.topic()).owed, world.x.counters.repeats]).toEqual([[], 0]);
  });
});

test('what a cursor of the release owes is counted, and read by a larger budget', async () => {
  const world = await startBusy({ env: { TWITTER_SAMPLING: 'off' } });
  await world.runUntil(3 * HOUR);
  await world.app.store.cursors.update('acme_twitter', ({ size: _, cursor, ...state }) => ({
    ...state,
    cursor: { v: 1, bound: cursor.bound, owed: cursor.owed },
  }));
  expect((await world.topic()).owed.length).toBeGreaterThan(0);

  await world.restart({ TWITTER_SAMPLING: 'auto' });
  await world.runUntil(4 * HOUR);
  const range = between(-3 * HOUR, 3 * HOUR);
  await expectTrueVolumes(world, range);
  expect((await world.topic()).owed).toEqual([]);

  await world.restart({ TWITTER_SAMPLING: 'auto', ...RICH });
  await world.runUntil(5 * HOUR);
  expect(await stored(world.app, range)).toHaveLength(world.countWritten(range));
  expect(world.x.counters.repeats).toBe(0);
});

describe('a small budget', () => {
  test('of 0 buys nothing, and says so', async () => {
    const world = await startBusy({ env: { TWITTER_DAILY_POSTS: '0' } });
    await world.runUntil(HOUR);
    expect([world.x.requests, world.x.countRequests]).toEqual([[], []]);
    expect([...world.problems]).toEqual(['twitter-budget']);
  });

  test.each([5, 15, 20, 30, 60])('of %i is kept, and hides no unread post', async (daily) => {
    const world = await startWorld({ env: { TWITTER_DAILY_POSTS: String(daily) } });
    world.write(DAILY, -DAY, 3 * DAY);
    await world.poll();
    await world.runUntil(3 * DAY, 2 * HOUR);
    expect(Math.max(...Object.values(world.bills))).toBeLessThanOrEqual(daily);

    if (world.x.counters.counts === 0) return expect(world.problems).toContain('twitter-budget');
    await expectTrueVolumes(world, between(0, 2 * DAY));
    expect((await world.summary(between(DAY, 3 * DAY))).estimate.sampleSize).toBeGreaterThan(0);
    expect([...world.problems]).toEqual([]);
  });
});

test('a small topic is read whole beside busy ones, which share the rest', async () => {
  const world = await startWorld({ topics: ['acme', 'bolt', 'tiny'] });
  world.write(BUSY, -DAY, 2 * DAY);
  world.write(2 * DAILY, -DAY, 2 * DAY, { topic: 'bolt' });
  world.write(DAILY / 10, -DAY, 2 * DAY, { topic: 'tiny' });
  await world.poll();
  await world.runUntil(37 * HOUR, HOUR);

  const range = between(0, 36 * HOUR);
  const tiny = { ...range, topic: 'tiny' };
  expect((await world.summary(tiny)).total).toBe(world.countWritten(tiny));
  for (const topic of ['acme', 'bolt']) {
    await expectTrueVolumes(world, { ...range, topic });
    expect((await world.summary({ ...range, topic })).total).toBeGreaterThan(DAILY / 5);
  }
  await expectNothingAmiss(world);
});
