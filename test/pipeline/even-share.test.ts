import { describe, expect, test } from 'vitest';
import { describeScoredShare } from '../../src/output/spending.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { scoreBacklog } from '../../src/pipeline/score/backlog.ts';
import { loadScoringProblems } from '../../src/queries/problems.ts';
import { loadSpending } from '../../src/queries/spending.ts';
import { buildQueueKey } from '../../src/storage/stores/keys.ts';
import { chunked } from '../../src/util/iterate.ts';
import { createRandom } from '../../src/util/random.ts';
import { DAY, floorTo, HOUR, iso, MINUTE } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import {
  contextOn,
  countingScorer,
  NOON,
  never,
  post,
  posts,
  recordBudget,
  stored,
} from '../support/parts.ts';

const MIDNIGHT = floorTo(DAY, NOON);
const STEP = 10 * MINUTE;
const run = { stop: never };

/** Three times as busy at 15:00 as at 03:00. */
const rhythm = (time) => 1 + 0.5 * Math.cos((2 * Math.PI * (time - MIDNIGHT - 15 * HOUR)) / DAY);

/** Two processes that take turns at a topic with `load` times the posts that `daily` pays for. */
function follow({
  load,
  daily = 1200,
  unitsEach = 1,
  scorer = countingScorer(),
  start = MIDNIGHT,
}) {
  const open = memoryTables();
  const random = createRandom(`even ${load}`);
  const written = [];
  const scoredIds = new Set();
  const billedByDay = [];
  const problems = [];
  let now = start;
  const metered = {
    ...scorer,
    async score(texts) {
      const scoring = await scorer.score(texts);
      const day = Math.floor((now - MIDNIGHT) / DAY);
      billedByDay[day] = (billedByDay[day] ?? 0) + scoring.billed * unitsEach;
      return { ...scoring, billed: scoring.billed * unitsEach };
    },
  };
  const processes = [0, 1].map(() =>
    contextOn(open, {
      clock: () => now,
      scorer: metered,
      scorerBudget: recordBudget(daily * unitsEach),
      sources: [{ name: 'twitter', topic: 'azure' }],
      onResults(results) {
        for (const { status, postId } of results) if (status === 'scored') scoredIds.add(postId);
      },
    }),
  );

  /** The posts of the step that ends at this time. */
  function write(time, surge = 1) {
    const count = random.count((load * daily * surge * rhythm(time) * STEP) / DAY);
    return Array.from({ length: count }, () => {
      const createdAt = iso(time - Math.ceil(random.next() * STEP));
      written.push(post(written.length, { createdAt }));
      return written.at(-1);
    });
  }

  async function passUntil(hour, surge = 1) {
    while (now < MIDNIGHT + hour * HOUR) {
      now += STEP;
      const context = random.pick(processes);
      const { problem } = await analyze(context, write(now, surge));
      const backlog = await scoreBacklog(context, run, 'backlog');
      const shown = await loadScoringProblems(context, true, 'backlog');
      problems.push(...[problem, backlog.problem, ...shown].filter(Boolean));
    }
  }

  /** The share that is scored of each `width` hours. */
  function measureShares(from, to, width = 1) {
    return Array.from({ length: (to - from) / width }, (_, index) => {
      const [first, last] = [index, index + 1].map((n) =>
        iso(MIDNIGHT + (from + n * width) * HOUR),
      );
      const within = written.filter(({ createdAt }) => createdAt >= first && createdAt < last);
      return within.filter(({ id }) => scoredIds.has(id)).length / within.length;
    });
  }

  return { context: processes[0], write, passUntil, measureShares, billedByDay, problems };
}

function expectBetween(values, low, high) {
  expect(Math.min(...values)).toBeGreaterThanOrEqual(low);
  expect(Math.max(...values)).toBeLessThanOrEqual(high);
}

describe('a topic with a daily rhythm', { timeout: 120_000 }, () => {
  test('that fits the budget is scored whole, as it arrives', async () => {
    const { context, passUntil, problems } = follow({ load: 0.5 });
    await passUntil(71);
    expect(await stored(context, { status: 'unscored' })).toEqual([]);
    for (const spent of (await context.store.spending.all()).values())
      expect(Object.keys(spent)).toEqual(['new']);
    expect((await loadSpending(context, [])).today.scoredShare).toBe(1);
    expect(problems).toEqual([]);
  });

  // Chance alone moves a share by 1/√n, so each period is wide enough for about 25 scores at night.
  test.each([
    { load: 2, daily: 1200, width: 1 },
    { load: 6, daily: 1200, width: 1 },
    { load: 100, daily: 300, width: 4 },
  ])('at $load times the budget has an even share scored', async ({ load, daily, width }) => {
    const { context, passUntil, measureShares, billedByDay, problems } = follow({ load, daily });
    await passUntil(36);
    const { scoredShare } = (await loadSpending(context, [])).today;
    await passUntil(48);

    const relative = (shares) => shares.map((share) => share * load);
    expectBetween(relative(measureShares(24, 48, width)), 0.55, 1.5);
    const [realShare] = measureShares(24, 48, 24);
    expectBetween([scoredShare / realShare], 0.8, 1.2);
    // On the first day the rhythm is not known yet.
    expectBetween(relative(measureShares(4, 24, 4)), 0.25, 2);
    expectBetween(billedByDay.slice(0, 2), 0.95 * daily, daily);
    expect(problems).toEqual([]);
  });

  test('has some posts scored all through a late burst, and after it', async () => {
    const { passUntil, measureShares, billedByDay, problems } = follow({ load: 2 });
    await passUntil(44);
    await passUntil(46, 6);
    await passUntil(48);
    expectBetween(measureShares(44, 48), 0.05, 0.5);
    expectBetween(billedByDay.slice(0, 2), 1140, 1200);
    expect(problems).toEqual([]);
  });

  test('has the hours of an outage made up for', async () => {
    const scorer = countingScorer();
    const { passUntil, measureShares, problems } = follow({ load: 6, scorer });
    await passUntil(34);
    scorer.problem = { code: 'language-unavailable', message: 'Down.', cure: '' };
    await passUntil(37);
    scorer.problem = undefined;
    await passUntil(38);
    expectBetween(measureShares(34, 37), 0.1, 0.25);
    expect(problems).toContainEqual(expect.objectContaining({ code: 'language-unavailable' }));
  });

  test("keeps budget for the day after a first poll's lookback", async () => {
    const { context, write, passUntil, measureShares } = follow({ load: 2, start: NOON });
    const lookback = [];
    for (let time = NOON; time > NOON - 3 * DAY; time -= STEP) lookback.push(...write(time));
    for await (const page of chunked(lookback, 100)) await analyze(context, page);
    await passUntil(24);
    expectBetween(measureShares(12, 24, 4), 0.15, 1);
    expectBetween(measureShares(-48, 0, 12), 0.04, 0.2);
  });

  test('is not thinned because of an import', async () => {
    const { context, write, passUntil, measureShares } = follow({ load: 0.3 });
    await passUntil(2);
    const file = write(context.clock(), 2000).map((one) => ({ ...one, topic: 'file' }));
    await analyze(context, file, { importing: true });
    await passUntil(24);
    expectBetween(measureShares(2, 23), 1, 1);
  });

  test.each([0.7, 3])(
    'at %d times a budget of tokens is judged by what is billed',
    async (load) => {
      const scorer = { ...countingScorer(), cost: () => 200 };
      const { passUntil, measureShares } = follow({ load, scorer, unitsEach: 50 });
      await passUntil(47);
      const share = Math.min(1, 1 / load);
      expectBetween(measureShares(24, 44, 4), 0.75 * share, 1.25 * share);
    },
  );
});

describe('one batch that is too large', () => {
  const thin = async (batch) => {
    const context = contextOn(memoryTables(), { scorerBudget: recordBudget(100) });
    await analyze(context, batch);
    return context;
  };
  const listScored = async (context) =>
    (await stored(context, { status: 'scored' })).map(({ postId }) => postId);

  test('has the same posts chosen in any order, and the rest wait', async () => {
    const context = await thin(posts(400));
    expect(await listScored(context)).toEqual(await listScored(await thin(posts(400).reverse())));
    expect(await stored(context, { status: 'unscored' })).toMatchObject(
      Array(350).fill({ reason: expect.stringMatching(/^waiting: .* covers an even share/) }),
    );
    expect(await context.store.backlog.count()).toBe(350);
  });

  test('does not favour a text for being copied', async () => {
    const batch = posts(1000).map((one, index) => (index % 2 ? { ...one, text: 'Boycott' } : one));
    const results = await stored(await thin(batch), { status: 'scored' });
    const copies = results.filter(({ text }) => text === 'Boycott');
    expectBetween([copies.length / results.length], 0.35, 0.65);
  });
});

test('a budget of nothing is a problem, and entries under the old keys are worked off', async () => {
  const open = memoryTables();
  const context = contextOn(open, { scorerBudget: recordBudget(0) });
  await analyze(context, posts(5));
  expect(await loadScoringProblems(context, true, 'new')).toMatchObject([{ kind: 'budget' }]);

  for await (const entries of context.store.backlog.pages()) {
    await context.store.backlog.remove(entries);
    for (const { etag: _, ...entry } of entries)
      await open('backlog').write({ kind: 'create', row: { ...buildQueueKey(entry), ...entry } });
  }
  context.scorerBudget = recordBudget(1000);
  expect(await scoreBacklog(context, run, 'backlog')).toMatchObject({ scored: 5 });
  expect(await context.store.backlog.count()).toBe(0);
});

test('the scored share is put in words only while posts are thinned', () => {
  const describeShare = (share) => describeScoredShare(share, recordBudget(1));
  expect(describeShare(0.167)).toEqual([
    'About 17% of new posts are scored, picked at random. Raise LANGUAGE_DAILY_RECORDS to score more.',
  ]);
  expect([undefined, 0, 1].flatMap(describeShare)).toEqual([]);
});
