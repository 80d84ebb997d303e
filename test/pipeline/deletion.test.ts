import { expect, test } from 'vitest';
import { purge } from '../../src/pipeline/deletion/purge.ts';
import { retentionTask } from '../../src/pipeline/deletion/retention.ts';
import { consume } from '../../src/pipeline/ingest/consume.ts';
import { importRows } from '../../src/pipeline/ingest/import.ts';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { loadSummary } from '../../src/queries/summary.ts';
import { readAll } from '../../src/storage/table/table.ts';
import { DAY, HOUR, iso } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import {
  closing,
  contextOn,
  countingScorer,
  NOON,
  never,
  post,
  proxiedTables,
  scored,
  stored,
} from '../support/parts.ts';
import { following } from '../support/twitter-context.ts';
import { startX } from '../support/x-server.ts';

const run = { stop: never };
const sour = () => countingScorer(() => scored({ scorer: 'embedded', sentiment: 'negative' }));

/** A context, and the names of the tables in which a word can be found. */
function over(open, overrides = {}) {
  const names = new Set();
  const context = contextOn((name) => names.add(name) && open(name), {
    scorer: sour(),
    tasks: [retentionTask],
    ...overrides,
  });
  async function tablesWith(word) {
    const dumps = [...names].map(async (name) => [
      name,
      JSON.stringify(await readAll(open(name), {}), (_, cell) =>
        typeof cell === 'bigint' ? 0 : cell,
      ),
    ]);
    return (await Promise.all(dumps))
      .flatMap(([name, dump]) => (dump.includes(word) ? name : []))
      .sort();
  }
  const total = async () => (await loadSummary(context, { topic: 'azure' })).total;
  return { context, tablesWith, total };
}

test("a purged author's words leave every table, and a replay does not bring them back", async () => {
  const { context, tablesWith, total } = over((await proxiedTables()).open);
  const { store, format } = context;
  const theirs = [1, 2, 3].map((id) => post(id, { authorId: 'a', text: `regrettable ${id}` }));
  const broken = JSON.stringify({ ...theirs[0], v: 1, createdAt: 'yesterday' });
  const bodies = [...[theirs[0], theirs[1], post(4)].map(format.encode), Buffer.from(broken)];
  const batch = {
    events: bodies.map((body, sequenceNumber) => ({ body, sequenceNumber, enqueuedAt: iso(NOON) })),
  };
  await consume(context, 'stream', batch);
  await store.outbox.add([theirs[2]]);
  await upkeep(context, run);
  const alert = {
    id: 'a',
    topic: 'azure',
    at: iso(NOON),
    from: iso(NOON - HOUR),
    to: iso(NOON),
    posts: [],
  };
  await store.alerts.add({ ...alert, complaints: ['regrettable', 'number'] }, ['alert-slack']);

  const choice = { topic: 'azure', author: 'a' };
  expect(await purge(context, run, choice, true)).toEqual({ posts: 3, deadLetters: 1, counts: 0 });
  expect(await tablesWith('regrettable')).toEqual([
    'alerts',
    'deadletters',
    'outbox',
    'results',
    'rollups',
  ]);
  await purge(context, run, choice, false);
  await consume(context, 'stream', batch);
  await importRows(
    context,
    theirs.map((one) => ({ line: 1, post: one })),
    run,
  );
  await upkeep(context, run);
  expect([await tablesWith('regrettable'), await total(), context.scorer.asked.length]).toEqual([
    [],
    1,
    3,
  ]);
  expect(await store.alerts.due()).toMatchObject([{ alert: { complaints: ['number'] } }]);
});

test('what was purged in bulk comes back by an import, and by nothing else', async () => {
  const { context, total } = over(memoryTables());
  const posts = [post(1, { createdAt: iso(NOON - DAY) }), post(2), post(1, { topic: 'other' })];
  await analyze(context, posts);
  await purge(context, run, { topic: 'azure', before: iso(NOON - HOUR) }, false);
  await analyze(context, posts);
  expect([(await stored(context)).length, await total()]).toEqual([2, 1]);
  expect(await importRows(context, [{ line: 1, post: posts[0] }], run)).toMatchObject({
    stored: 1,
  });
});

test('retention removes old posts and their words, keeps their counts, and lets none back in', async () => {
  const { context, tablesWith, total } = over((await proxiedTables()).open);
  const posts = [100, 49, 47, 1].map((hours) =>
    post(hours, {
      createdAt: iso(NOON - hours * HOUR),
      text: `${hours > 48 ? 'bygone' : 'fresh'} ${hours}`,
    }),
  );
  await analyze(context, posts);
  await context.store.deadLetters.add({
    body: Buffer.from('{"bygone":1}'),
    enqueuedAt: iso(NOON - 3 * DAY),
    reason: 'No post.',
  });
  context.retentionDays = 2;
  await upkeep(context, run);
  expect([await tablesWith('bygone'), (await stored(context)).length, await total()]).toEqual([
    [],
    2,
    4,
  ]);

  expect((await loadSummary(context, {})).expired).toBe(2);

  const report = await importRows(
    context,
    [...posts, { ...posts[0], id: 'new' }].map((one, line) => ({ line, post: one })),
    run,
  );
  expect([report.stored, report.skipped, context.scorer.asked.length]).toEqual([
    0,
    new Map([['It is older than RETENTION_DAYS.', [0, 1, 4]]]),
    4,
  ]);
  context.now += 3 * DAY;
  await upkeep(context, run);
  expect([await tablesWith('fresh'), await total()]).toEqual([[], 4]);

  expect(await purge(context, run, { topic: 'azure' }, false)).toMatchObject({
    posts: 0,
    counts: 4,
  });
  expect(await total()).toBe(0);
});

test('retention reads the tables that topics share as often for ten topics as for one', async () => {
  async function countSharedReads(topicCount) {
    const tables = memoryTables();
    let reads = 0;
    const { context } = over((name) => ({
      ...tables(name),
      pages(query) {
        if (['outbox', 'deadletters', 'alerts'].includes(name)) reads++;
        return tables(name).pages(query);
      },
    }));
    const old = Array.from({ length: topicCount }, (_, n) => post(n, { topic: `topic${n}` }));
    await analyze(context, old);
    Object.assign(context, { retentionDays: 1, now: NOON + 3 * DAY });
    await upkeep(context, run);
    expect(await stored(context)).toEqual([]);
    return reads;
  }

  expect([await countSharedReads(1), await countSharedReads(10)]).toEqual([3, 3]);
});

test('a post that retention would not keep is not bought from X', async () => {
  const context = contextOn(memoryTables(), { retentionDays: 1 });
  const x = await closing(startX({ clock: context.clock }));
  await poll(following(context, x), run);
  for (const day of [1, 2.5]) x.add({ text: '#Azure', at: NOON + day * DAY });
  context.now += 3 * DAY;
  await poll(context, run);
  expect(x.counters.posts).toBe(1);
});
