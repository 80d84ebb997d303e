import { expect, test } from 'vitest';
import { deletePosts } from '../../src/pipeline/deletion/delete-posts.ts';
import { themesTask } from '../../src/pipeline/rollups/refresh-themes.ts';
import { saveVolumes } from '../../src/pipeline/rollups/volumes.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { listMatching } from '../../src/queries/matching.ts';
import { loadPosts } from '../../src/queries/posts.ts';
import { loadSummary } from '../../src/queries/summary.ts';
import { buildThemeRules, THEME_KEYS } from '../../src/settings/themes.ts';
import { readAll } from '../../src/storage/table/table.ts';
import { collect } from '../../src/util/iterate.ts';
import { DAY, HOUR, iso } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { contextOn, countingScorer, NOON, never, post, scored } from '../support/parts.ts';

const TODAY = NOON - 12 * HOUR;
const YESTERDAY = TODAY - DAY;
const RANGE = { topic: 'azure', from: iso(TODAY), to: iso(TODAY + DAY) };

function createWorld(topic = {}) {
  const open = memoryTables();
  const judge = ({ text }) =>
    scored({ sentiment: text.includes('love') ? 'positive' : 'negative' });
  const context = contextOn(open, {
    scorer: countingScorer(judge),
    scorerBudget: undefined,
    tasks: [themesTask],
    themeRules: buildThemeRules([{ name: 'azure', ...topic }]),
  });
  let id = 0;
  const settle = () => upkeep(context, { stop: never });
  /** Posts that differ by a number, spread over the twelve hours from `start`. */
  async function say(count, text, start = TODAY, overrides = {}) {
    const posts = Array.from({ length: count }, (_, n) =>
      post(++id, { text: `${text}, ${id}`, createdAt: iso(start + (n % 12) * HOUR), ...overrides }),
    );
    await analyze(context, posts);
  }
  async function complaints(filter = {}) {
    await settle();
    const { themes } = await loadSummary(context, { ...RANGE, ...filter });
    return themes.filter(({ sentiment }) => sentiment === 'negative');
  }
  return { open, context, say, settle, complaints };
}

const names = (themes) => themes.map(({ name }) => name);

test('a theme has its count, its change, a trend and an example, and lists exactly its posts', async () => {
  const { context, say, complaints } = createWorld({ keywords: ['Fabrikam Cloud'] });
  await say(2, 'My files were lost', YESTERDAY);
  await say(3, 'Azure lost my file');
  await say(2, 'The files were lost by Fabrikam');
  await say(3, 'The screen flickers');

  const [first, ...rest] = await complaints();
  expect(first).toMatchObject({ name: 'lost file', count: 5, previous: 2, rising: false });
  expect(first.trend).toEqual([2, 2, 1, ...Array(21).fill(0)]);
  expect(first.example.text).toContain('lost');
  expect(names(rest)).toEqual(['screen']);

  const filter = { ...RANGE, sentiment: 'negative', theme: 'Lost File' };
  const { posts } = await loadPosts(context, filter, { limit: 50 });
  expect(posts).toHaveLength(5);
  expect(await collect(listMatching(context, filter))).toMatchObject(posts);
  expect(posts[0]).not.toHaveProperty('phrases');
  expect(await complaints(filter)).toMatchObject([{ name: 'lost file', count: 5, previous: 2 }]);
});

test('a text that is pasted hour after hour makes no theme', async () => {
  const { say, complaints } = createWorld();
  await say(60, '', TODAY, { text: 'Buy my coin' });
  await say(2, 'The screen flickers');
  expect(names(await complaints())).toEqual(['screen']);
});

test('two themes do not cover the same posts', async () => {
  const { say, complaints } = createWorld();
  await say(9, 'The ink in the printer is dry');
  await say(2, 'The printer is off');
  await say(2, 'The screen flickers');
  expect(names(await complaints())).toEqual(['printer', 'screen']);
});

test('a new theme rises, and one that only grew with the volume does not', async () => {
  const { say, complaints } = createWorld();
  await say(30, 'The price is high', YESTERDAY);
  await say(30, 'I love it', YESTERDAY);
  await say(120, 'The price is high');
  await say(120, 'I love it');
  await say(60, 'The login hangs');
  expect(await complaints()).toMatchObject([
    { name: 'price', rising: false, isNew: false },
    { name: 'login', rising: true, isNew: true },
  ]);
});

test('nothing rises on a source that was not followed before', async () => {
  const { say, complaints } = createWorld();
  await say(60, 'The login hangs');
  expect(await complaints()).toMatchObject([{ name: 'login', rising: false }]);
  await say(60, 'I love it', YESTERDAY, { source: 'mastodon' });
  expect(await complaints()).toMatchObject([{ name: 'login', rising: false }]);
});

test('sampling weights bear on the choice, and not on the count', async () => {
  const { context, say, complaints } = createWorld();
  for (const thing of 'screen keyboard price printer cable mouse camera speaker'.split(' '))
    await say(3, `I hate the ${thing}`);
  await say(2, 'The login hangs', TODAY + 6 * HOUR);
  expect(names(await complaints())).not.toContain('login');
  const volume = { start: iso(TODAY + 6 * HOUR), volume: { posts: 500 } };
  await saveVolumes(context, { topic: 'azure', source: 'twitter' }, [volume]);
  expect((await complaints()).at(-1)).toMatchObject({ name: 'login', count: 2 });
});

test('own themes are always listed, and follow a change of their words', async () => {
  const { context, say, settle, complaints } = createWorld({ themes: { Billing: ['refund'] } });
  await say(3, 'I was charged twice');
  expect(await complaints()).toMatchObject([{ name: 'Billing', own: true, count: 0 }]);

  context.themeRules = buildThemeRules([{ name: 'azure', themes: { Billing: ['charged twice'] } }]);
  await settle();
  expect(await complaints()).toMatchObject([{ name: 'Billing', count: 3, example: {} }]);
  expect(await collect(listMatching(context, { theme: 'Billing' }))).toHaveLength(3);
});

test.each([[['refund']], [{ billing: [] }], [{ 'a|b': ['x'] }], [{ a: ['x'], A: ['y'] }]])(
  'the own themes %j are refused',
  (themes) => expect(THEME_KEYS.themes.safeParse(themes).success).toBe(false),
);

test('posts from before themes get theirs without a score or a rewrite', async () => {
  const { open, context, say, settle, complaints } = createWorld();
  await say(3, 'The screen flickers');
  context.tasks = [];
  await settle();
  for (const table of [open('results'), open('rollups')]) {
    for (const row of await readAll(table, {})) {
      const old = Object.entries(row).filter(([name]) => !/phrase|Sample|tally|etag/i.test(name));
      await table.transact([{ kind: 'upsert', row: Object.fromEntries(old) }]);
    }
  }
  expect(await complaints()).toEqual([]);

  const [rows, calls] = [await readAll(open('results'), {}), context.scorer.calls];
  context.tasks = [themesTask];
  expect(await complaints()).toMatchObject([{ name: 'screen', count: 3 }]);
  expect([await readAll(open('results'), {}), context.scorer.calls]).toEqual([rows, calls]);
});

test("a theme's name leaves rollups and alerts with its last post, and no sooner", async () => {
  const { open, context, say, settle } = createWorld();
  await say(2, 'My parcels were lost');
  await settle();
  const alert = { ...RANGE, id: 'a', kind: 'negative', source: 'twitter', at: RANGE.to, posts: [] };
  await context.store.alerts.add({ ...alert, complaints: ['lost parcel'] }, []);
  async function remove(id) {
    await deletePosts(context, { among: { topic: 'azure' }, chosen: (post) => post.id === id });
    await settle();
    const [{ complaints }] = await collect(context.store.alerts.list({ topic: 'azure' }));
    return [complaints, JSON.stringify(await readAll(open('rollups'), {})).includes('parcel')];
  }
  expect(await remove('1')).toEqual([['lost parcel'], true]);
  expect(await remove('2')).toEqual([[], false]);
});

test('what people mostly complain of is not praise, though a few kind posts name it', async () => {
  const { context, say, settle } = createWorld();
  await say(30, 'The invoice is wrong');
  await say(3, 'I love how you mended the invoice');
  await say(12, 'I love the editor');
  await settle();

  const { themes } = await loadSummary(context, RANGE);
  expect(names(themes.filter(({ sentiment }) => sentiment === 'positive'))).toEqual(['editor']);
});
