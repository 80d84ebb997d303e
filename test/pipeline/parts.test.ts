import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildHour } from '../../src/domain/hour.ts';
import { toDirtyHour } from '../../src/domain/rollup.ts';
import { MAX_VOICES } from '../../src/domain/voices.ts';
import { deletePosts } from '../../src/pipeline/deletion/delete-posts.ts';
import { purge } from '../../src/pipeline/deletion/purge.ts';
import { TIME_TO_WRITE } from '../../src/pipeline/rollups/marks.ts';
import { saveVolumes } from '../../src/pipeline/rollups/volumes.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { readAll } from '../../src/storage/table/table.ts';
import { keepDistinctPosts } from '../../src/text/dedupe.ts';
import { tallyPosts } from '../../src/themes/accumulator.ts';
import { loadThemeReader } from '../../src/themes/reader.ts';
import { collect } from '../../src/util/iterate.ts';
import { DAY, HOUR, iso, MINUTE } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { contextOn, countingScorer, NOON, never, post, scored, stored } from '../support/parts.ts';

const run = { stop: never };
const OF = { topic: 'azure', source: 'twitter' };
const THE_HOUR = { ...OF, start: iso(NOON - HOUR) };
const TEXTS = ['awful login', 'awful slow refund', 'lovely support', 'lovely new portal', 'a note'];
const SENTIMENTS = { awful: 'negative', lovely: 'positive' };

const judge = ({ text }) =>
  scored({ scorer: 'embedded', sentiment: SENTIMENTS[text.split(' ')[0]] ?? 'neutral' });
const start = (open) => contextOn(open, { scorer: countingScorer(judge) });
const postAt = (minute, fields = {}) =>
  post(minute, { createdAt: iso(NOON - HOUR + minute * MINUTE), ...fields });
const remove = (context, id) =>
  deletePosts(context, { among: OF, chosen: (one) => one.id === String(id) });

async function loadHour({ store }) {
  const [hour] = await store.rollups.list({ ...OF, period: 'hour', detail: ['slots', 'tally'] });
  return hour;
}

/** The tables, with `step` around each operation. */
const intercept = (tables, step) => (name) => {
  const { pages, ...calls } = tables(name);
  const guarded = Object.entries(calls).map(([key, call]) => [
    key,
    (...all) => step(() => call(...all), name, key),
  ]);
  return {
    ...Object.fromEntries(guarded),
    async *pages(query) {
      yield* await step(() => collect(pages(query)), name, 'pages');
    },
  };
};

/** Every column of the rollups that count something. */
async function dumpRollups(tables) {
  const rows = await readAll(tables('rollups'), {});
  return rows
    .filter(({ total, sample }) => total > 0 || sample)
    .map(({ etag: _, partStamps: __, ...row }) => row);
}

/** Counts the same results and volumes in empty tables, at a time when no hour keeps parts. */
async function recountFromNothing(tables) {
  const copy = memoryTables();
  for (const [name, partition] of [['results'], ['state', 'day'], ['state', 'volume']]) {
    for (const row of await readAll(tables(name), { partition }))
      await copy(name).write({ kind: 'create', row });
  }
  const context = Object.assign(start(copy), { now: NOON + DAY });
  await context.store.dirtyHours.add([THE_HOUR, { ...OF, start: iso(NOON) }]);
  await upkeep(context, run);
  return dumpRollups(copy);
}

// Three slots of one hour, and one of the next.
const anyMinute = fc.constantFrom(0, 1, 2, 5, 6, 55, 56, 60, 61);
const anyPost = fc
  .tuple(anyMinute, fc.nat(2), fc.constantFrom(...TEXTS), fc.nat(5))
  .map(([minute, version, text, author]) =>
    postAt(minute, { version: String(version), text, authorId: String(author) }),
  );
const anyTask = fc.record({
  work: fc.oneof(
    {
      weight: 3,
      arbitrary: fc.record({ posts: fc.array(anyPost, { minLength: 1, maxLength: 5 }) }),
    },
    { weight: 3, arbitrary: fc.constant({}) },
    { weight: 1, arbitrary: fc.record({ removed: anyMinute }) },
    { weight: 1, arbitrary: fc.record({ volume: fc.nat(20) }) },
  ),
  killedAfter: fc.integer({ min: 2, max: 30 }),
});

function perform(context, { posts, removed, volume }) {
  if (posts) return analyze(context, posts);
  if (removed !== undefined) return remove(context, removed);
  if (volume === undefined) return upkeep(context, run);
  return saveVolumes(context, OF, [{ start: THE_HOUR.start, volume: { posts: volume } }]);
}

test('any interleaving of stores, edits, deletions, volumes, kills and recounts ends as one recount from nothing', async () => {
  class Killed extends Error {}
  const property = fc.asyncProperty(
    fc.scheduler(),
    fc.array(fc.array(anyTask, { minLength: 2, maxLength: 6 }), { minLength: 2, maxLength: 3 }),
    async (scheduler, processes) => {
      const tables = memoryTables();
      const lives = processes.map(async (tasks) => {
        for (const { work, killedAfter } of tasks) {
          let steps = 0;
          const open = intercept(tables, async (effect) => {
            await scheduler.schedule(Promise.resolve());
            // Nothing is repeated after a kill. Volumes are spared, as their page would be read again.
            if (steps++ >= killedAfter && work.volume === undefined) throw new Killed();
            return effect();
          });
          await perform(start(open), work).catch((error) => {
            if (!(error instanceof Killed)) throw error;
          });
        }
      });
      await scheduler.waitFor(Promise.all(lives));

      await upkeep(start(tables), run);
      expect(await dumpRollups(tables)).toEqual(await recountFromNothing(tables));
    },
  );
  await fc.assert(property, { seed: 21, numRuns: 60 });
});

test.each([
  ['stored', (context) => analyze(context, [postAt(1)]), 2],
  ['removed', (context) => remove(context, 0), 0],
])('a post %s just after a recount and just before a kill is counted', async (_, change, total) => {
  const tables = memoryTables();
  const other = start(tables);
  await analyze(other, [postAt(0)]);
  const doomed = intercept(tables, async (effect, table, operation) => {
    if (table !== 'results' || !['write', 'transact'].includes(operation)) return effect();
    await upkeep(other, run);
    await effect();
    throw new Error('killed');
  });
  await expect(change(start(doomed))).rejects.toThrow('killed');

  await upkeep(other, run);
  expect((await loadHour(other)).total).toBe(total);
  other.now += TIME_TO_WRITE + 1;
  await upkeep(other, run);
  expect(await other.store.dirtyHours.list()).toEqual({ marks: [], intents: [] });
});

test('only the slots that changed are read back, and all of them for a mark that names none', async () => {
  const tables = memoryTables();
  const context = start(tables);
  async function countRowsRead() {
    let rows = 0;
    const open = intercept(tables, async (effect, table) => {
      const outcome = await effect();
      if (table === 'results') rows += outcome.flat().length;
      return outcome;
    });
    await upkeep(start(open), run);
    return rows;
  }
  await analyze(
    context,
    [0, 1, 5, 30].map((minute) => postAt(minute)),
  );
  expect(await countRowsRead()).toBe(4);
  await analyze(context, [postAt(6)]);
  expect(await countRowsRead()).toBe(2);
  await saveVolumes(context, OF, [{ start: THE_HOUR.start, volume: { posts: 9 } }]);
  expect(await countRowsRead()).toBe(0);
  expect((await loadHour(context)).sample.total).toBe(12);

  const rowKey = `azure_twitter_${THE_HOUR.start}`;
  await tables('state').write({ kind: 'upsert', row: { partitionKey: 'mark', rowKey } });
  expect(await countRowsRead()).toBe(5);
  expect(await countRowsRead()).toBe(0);
});

test('parts are not trusted once a version that keeps none has recounted their hour', async () => {
  const tables = memoryTables();
  const context = start(tables);
  await analyze(context, [postAt(0), postAt(5)]);
  await upkeep(context, run);
  await context.store.results.remove([postAt(0)]);
  for (const { partStamps: _, ...row } of await readAll(tables('rollups'), {}))
    await tables('rollups').write({ kind: 'upsert', row });

  await analyze(context, [postAt(6)]);
  await upkeep(context, run);
  expect((await loadHour(context)).total).toBe(2);
});

test.each([0, 7])(
  "a post's words leave the parts when it is purged %i hours later",
  async (hours) => {
    const context = start(memoryTables());
    const dumpParts = async () => JSON.stringify(await context.store.parts.list(THE_HOUR));
    await analyze(context, [postAt(0, { text: 'awful secret' }), postAt(1)]);
    await upkeep(context, run);
    expect(await dumpParts()).toContain('secret');

    context.now += hours * HOUR;
    await purge(context, run, { topic: 'azure', id: '0' }, false);
    expect(await dumpParts()).not.toContain('secret');
    expect(await context.store.parts.list(THE_HOUR)).toHaveLength(hours === 0 ? 12 : 0);
  },
);

test('an author or a text that repeats in other slots counts as it would in one list', async () => {
  const readThemes = await loadThemeReader({});
  const property = fc.asyncProperty(fc.array(anyPost, { minLength: 8 }), async (posts) => {
    const context = start(memoryTables());
    await analyze(context, [postAt(3), ...posts]);
    await upkeep(context, run);
    const results = await stored(context, { to: iso(NOON) });
    const { slots, tally } = await loadHour(context);

    const distinct = keepDistinctPosts(results.toReversed());
    const sum = (name) => slots.reduce((total, slot) => total + slot[name], 0);
    expect(sum('distinctPosts')).toBe(distinct.length);
    expect(sum('distinctNegative')).toBe(
      distinct.filter((one) => one.sentiment === 'negative').length,
    );
    const { distinct: texts, negative } = tallyPosts(results, readThemes);
    expect(tally).toMatchObject({ distinct: texts, negative: { counts: negative.counts } });
  });
  await fc.assert(property, { seed: 21, numRuns: 30 });
});

test('in slots too busy to remember every author, one account still counts at most once in each', () => {
  const crowd = MAX_VOICES + 100;
  const results = [0, 5].flatMap((minute) => {
    const { createdAt } = postAt(minute);
    const say = (authorId, n, sentiment) => ({
      createdAt,
      authorId,
      sentiment,
      text: `${minute}x${n}`,
    });
    return [
      ...Array.from({ length: crowd }, (_, n) => say(`${minute} ${n}`, n, 'neutral')),
      ...Array.from({ length: crowd }, (_, n) => say('loud', crowd + n, 'negative')),
    ];
  });
  const { slots } = buildHour(toDirtyHour(postAt(0)), results.reverse());
  const counts = { posts: 2 * crowd, distinctPosts: crowd + 1, distinctNegative: 1 };
  expect(slots.slice(0, 2)).toEqual([counts, counts]);
});
