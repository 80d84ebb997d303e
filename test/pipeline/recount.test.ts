import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ProblemError } from '../../src/domain/problem.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { collect } from '../../src/util/iterate.ts';
import { HOUR, iso, MINUTE } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import {
  contextOn,
  countingScorer,
  NOON,
  never,
  post,
  recordBudget,
  rollupsAndRecount,
  scored,
} from '../support/parts.ts';

const run = { stop: never };
const byText = () => countingScorer(({ text }) => scored({ sentiment: text.split(' ')[0] }));

const anyPost = fc
  .tuple(fc.nat(11), fc.nat(2), fc.constantFrom('positive', 'negative', 'neutral'))
  .map(([id, version, text]) =>
    post(id, {
      createdAt: iso(NOON + 11 * HOUR + id * 17 * MINUTE),
      version: String(version),
      text,
    }),
  );
const anyTask = fc.record({
  batch: fc.option(fc.array(anyPost, { minLength: 1, maxLength: 6 }), { freq: 2 }),
  scorerDown: fc.boolean(),
  crashAfter: fc.nat(30),
});

test('rollups equal a recount after replays, crashes, late posts, edits, rescoring and parallel consumers', async () => {
  const property = fc.asyncProperty(
    fc.scheduler(),
    fc.array(anyTask, { minLength: 4, maxLength: 12 }),
    async (scheduler, tasks) => {
      const tables = memoryTables();
      const attempts = tasks.map(async ({ batch, scorerDown, crashAfter }) => {
        let steps = 0;
        const step = async (effect) => {
          await scheduler.schedule(Promise.resolve());
          if (steps++ >= crashAfter)
            throw new ProblemError({ code: 'crash', message: '', cure: '' });
          return effect();
        };
        const open = (name) => ({
          ...Object.fromEntries(
            Object.entries(tables(name)).map(([key, call]) => [
              key,
              (...all) => step(() => call(...all)),
            ]),
          ),
          async *pages(query) {
            yield* await step(() => collect(tables(name).pages(query)));
          },
        });
        const context = contextOn(open, { scorer: byText() });
        if (scorerDown) context.scorer.problem = { code: 'down', message: 'Down.', cure: '' };
        return (batch ? analyze(context, batch) : upkeep(context, run)).then(
          () => undefined,
          (error) => (error instanceof ProblemError ? batch : Promise.reject(error)),
        );
      });

      const calm = contextOn(tables, { scorer: byText(), now: NOON + HOUR });
      // The hub sends again only the batches whose handler failed.
      for (const batch of await scheduler.waitFor(Promise.all(attempts)))
        if (batch) await analyze(calm, batch);
      await upkeep(calm, run);
      const [kept, recounted] = await rollupsAndRecount(calm.store, 'azure');
      expect(kept).toEqual(recounted);
      expect(await calm.store.dirtyHours.list()).toEqual({ marks: [], intents: [] });
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 150 });
});

test('within an hour, one author or one pasted text is one voice', async () => {
  const context = contextOn(memoryTables(), { scorer: byText() });
  const said = [
    ['negative a', '1'],
    ['negative b', '1'],
    ['negative A! https://t.co/x @b', '2'],
    ['positive c', '3'],
  ];
  await analyze(
    context,
    said.map(([text, authorId], n) => post(n, { text, authorId })),
  );
  await upkeep(context, run);
  const [hour] = await context.store.rollups.list({
    topic: 'azure',
    period: 'hour',
    detail: ['slots'],
  });
  expect(hour.slots.at(-1)).toEqual({ posts: 4, distinctPosts: 2, distinctNegative: 1 });
});

test('without a hub, rows written just before a crash are still counted and scored', async () => {
  const context = contextOn(memoryTables(), { scorer: byText(), scorerBudget: recordBudget(0) });
  const { save } = context.store.results;
  context.store.results.save = (changes) =>
    save(changes).then(() => Promise.reject(new Error('killed')));
  await expect(analyze(context, [post(1, { text: 'negative' })])).rejects.toThrow('killed');

  Object.assign(context, { scorerBudget: recordBudget(10) }).store.results.save = save;
  await upkeep(context, run);
  expect(await context.store.rollups.list({ topic: 'azure', period: 'day' })).toMatchObject([
    { total: 1, negative: 1 },
  ]);
});
