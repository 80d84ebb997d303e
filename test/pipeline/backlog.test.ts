import { expect, test } from 'vitest';
import { rankPost } from '../../src/domain/rank.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { retry } from '../../src/pipeline/score/retry.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { collect } from '../../src/util/iterate.ts';
import { DAY, iso, MINUTE } from '../../src/util/time.ts';
import {
  contextOn,
  countingScorer,
  NOON,
  never,
  posts,
  proxiedTables,
  recordBudget,
  stored,
} from '../support/parts.ts';

const run = { stop: never };
const unscored = async (context) =>
  (await stored(context, { status: 'unscored' })).map((result) => Number(result.postId));

test('a scorer that is down holds nothing up, is left alone, and is caught up with later', async () => {
  const context = contextOn((await proxiedTables()).open);
  context.scorer.problem = {
    code: 'language-unavailable',
    message: 'Down.',
    cure: '',
    holdUntil: iso(NOON + MINUTE),
  };
  await analyze(context, posts(10));
  await analyze(context, posts(20));
  await upkeep(context, run);
  expect(await stored(context)).toMatchObject(
    Array(20).fill({ status: 'unscored', reason: 'waiting: Down.' }),
  );
  expect(context.scorer.calls).toBe(1);

  context.scorer.problem = undefined;
  context.now += MINUTE;
  await upkeep(context, run);
  expect(await unscored(context)).toEqual([]);
  expect((await stored(context))[0].reason).toBeUndefined();
  expect(await collect(context.store.backlog.pages())).toEqual([]);
  expect(await context.store.spending.get('records_2026-12-21')).toEqual({ new: 0, backlog: 20 });
});

test('the budget holds under parallel consumers', async () => {
  const { open } = await proxiedTables();
  const scorer = countingScorer();
  const consumers = ['a', 'b', 'c', 'd'].map((topic) => [
    contextOn(open, { scorer, scorerBudget: recordBudget(75) }),
    topic,
  ]);
  const batchOf = (topic) =>
    posts(50, { topic }).map((post) => ({ ...post, text: `${topic} ${post.text}` }));
  await Promise.all(consumers.map(([context, topic]) => analyze(context, batchOf(topic))));
  // Half goes before there is evidence of a rate, and the rest is kept for the day.
  expect(scorer.asked).toHaveLength(38);
  await retry(consumers[0][0], run);
  expect(scorer.asked).toHaveLength(75);
  expect(await unscored(consumers[0][0])).toHaveLength(125);
});

test("the backlog is scored lowest rank first, with half of a day's budget", async () => {
  const context = contextOn((await proxiedTables()).open, { scorerBudget: recordBudget(0) });
  await analyze(context, posts(8));
  Object.assign(context, { now: NOON + DAY, scorerBudget: recordBudget(10) });
  await upkeep(context, run);
  await upkeep(context, run);
  const last = posts(8)
    .sort((a, b) => rankPost(a) - rankPost(b))
    .slice(5);
  expect(new Set(await unscored(context))).toEqual(new Set(last.map(({ id }) => Number(id))));
});

test('a text that keeps failing alone is given up', async () => {
  const scorer = countingScorer(() => ({
    status: 'unscored',
    retry: 'limited',
    reason: 'Left out.',
  }));
  const context = contextOn((await proxiedTables()).open, { scorer });
  await analyze(context, posts(1));
  for (let minute = 0; minute < 10; minute++) await upkeep(context, run);
  expect(scorer.asked).toHaveLength(6);
  expect(await stored(context)).toMatchObject([
    { status: 'unscored', reason: 'Left out. Gave up after 5 tries.' },
  ]);
});
