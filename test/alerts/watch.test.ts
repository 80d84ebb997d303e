import { expect, test } from 'vitest';
import { purge } from '../../src/pipeline/deletion/purge.ts';
import { importRows } from '../../src/pipeline/ingest/import.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { DAY, HOUR, iso, MINUTE } from '../../src/util/time.ts';
import { NOON, never, recordBudget } from '../support/parts.ts';
import { watched } from './world.ts';

const FIVE = 5 * MINUTE;

test('a sour spike is one alert that says why, and a second only when it gets much worse', async () => {
  const { pass, alerts, kinds } = await watched();
  for (let poll = 0; poll < 12; poll++) await pass(FIVE, 40, 0.9);
  expect(await alerts()).toMatchObject([
    {
      message:
        'azure is spiking: 44 posts in the 15 minutes to 12:05 UTC, against a usual 6. Of these, 84% are negative, against a usual 25%.',
      complaints: ['broken login'],
      posts: { length: 3 },
    },
  ]);
  await pass(FIVE, 400, 0.9);
  expect(await kinds()).toEqual(['spike', 'spike']);
});

test('a happy spike that later sours is two stories', async () => {
  const { pass, kinds } = await watched();
  await pass(HOUR, 300, 0.1);
  await pass(HOUR, 200, 0.9);
  expect(await kinds()).toEqual(['spike', 'negative']);
});

test('a turn at the usual volume is an alert, and so is the next one after a calm', async () => {
  const { pass, alerts } = await watched();
  await pass(HOUR, 24, 0.9);
  await pass(DAY, 24 * 24);
  await pass(HOUR, 24, 0.9);
  const turning = {
    message: expect.stringMatching(
      /^azure is turning negative: \d+% of \d+ posts in the .* a usual 2\d%\.$/,
    ),
  };
  expect(await alerts()).toMatchObject([turning, turning]);
});

test.each([
  ['one author', { authorId: 'angry' }],
  ['one pasted text', { text: 'login broken' }],
])('%s turns nothing, however long it goes on', async (_, overrides) => {
  const { pass, kinds } = await watched();
  for (let hour = 0; hour < 20; hour++) await pass(HOUR, 24, 1, overrides);
  expect(await kinds()).toEqual([]);
});

test('a surge that the budget hid is estimated', async () => {
  const { pass, cursor, alerts } = await watched();
  await cursor({ owed: [{ from: iso(NOON), to: iso(NOON + FIVE), postsPerHour: 6000 }] });
  await pass(FIVE, 1);
  expect(await alerts()).toMatchObject([
    { message: expect.stringContaining('an estimated 505 posts') },
  ]);
});

test('posts that arrive late still count', async () => {
  const { context, made, pass, kinds } = await watched();
  await pass(2 * HOUR, 48);
  await analyze(context, made(NOON, FIVE, 100, 0.25));
  await pass(MINUTE);
  expect(await kinds()).toEqual(['spike']);
});

test('a catch-up, a gap, an import and a change of scorer raise nothing', async () => {
  const { context, model, made, pass, kinds } = await watched();
  await pass(10 * HOUR, 240);
  await context.store.gaps.add([
    {
      topic: 'azure',
      source: 'twitter',
      from: iso(context.now),
      to: iso(context.now + 13 * DAY),
      reason: '',
    },
  ]);
  await pass(13 * DAY);
  await pass(3 * HOUR, 72);
  await importRows(
    context,
    made(context.now - HOUR, HOUR, 500, 1).map((post) => ({ line: 1, post })),
    { stop: never },
  );
  await pass(DAY, 24 * 24);
  model.scorer = 'azure';
  await pass(2 * HOUR, 48, 0.9);
  expect(await kinds()).toEqual([]);
});

test('too little history raises nothing', async () => {
  const { pass, kinds } = await watched({ days: 0.125 });
  await pass(FIVE, 500, 0.9);
  expect(await kinds()).toEqual([]);
});

test.each([
  [{}, 10, ['spike']],
  [{ sensitivity: 'low' }, 10, []],
  [{ spike: false }, 500, []],
])('with %j, %i posts in five minutes give %j', async (rules, posts, expected) => {
  const { pass, kinds } = await watched({ rules });
  await pass(FIVE, posts);
  expect(await kinds()).toEqual(expected);
});

const problem = (code, more = {}) => ({
  problem: {
    code,
    message: 'It failed.',
    cure: 'Mend it.',
    needsAction: /budget|unauthorized|bad-query/.test(code),
    ...more,
  },
});

test('failing polls are told once, after a while, and so is their end', async () => {
  const { pass, cursor, alerts, kinds } = await watched();
  await cursor(problem('twitter-unreachable'));
  for (let poll = 0; poll < 4; poll++) await pass(FIVE);
  expect(await kinds()).toEqual([]);
  await cursor(problem('twitter-unavailable'));
  for (let poll = 0; poll < 4; poll++) await pass(FIVE);
  await cursor({ problem: undefined });
  await pass(FIVE);
  expect((await alerts()).map(({ message }) => message)).toEqual([
    'Moodwire is not reading all of azure from twitter. It failed. Mend it.',
    'Moodwire is reading azure from twitter in full again, after 40 minutes.',
  ]);
});

test('a budget that comes and goes is told at once, and once', async () => {
  const { pass, cursor, kinds } = await watched();
  for (let poll = 0; poll < 20; poll++) {
    await cursor(poll % 2 ? { problem: undefined } : problem('twitter-budget', { deferred: true }));
    await pass(FIVE);
  }
  expect(await kinds()).toEqual(['blind']);
  await pass(3 * HOUR);
  expect(await kinds()).toEqual(['blind', 'recovered']);
});

test('a scorer that is out of budget is told too, unless every topic has turned that off', async () => {
  for (const blind of [true, false]) {
    const { context, pass, kinds } = await watched({ rules: { blind } });
    context.scorerBudget = recordBudget(0);
    await pass(FIVE, 2);
    expect(await kinds()).toEqual(blind ? ['blind'] : []);
  }
});

test('an import does not hide a later turn, and a purge makes no spike', async () => {
  const { context, made, pass, kinds } = await watched();
  await importRows(context, [{ line: 1, post: made(NOON - MINUTE, 0, 1, 0)[0] }], { stop: never });
  await pass(HOUR, 24, 1);
  await purge(context, { stop: never }, { topic: 'azure' }, false);
  await pass(3 * HOUR, 72);
  expect(await kinds()).toEqual(['negative']);
});

test('a spike is judged though something else recounted it first, and growth within its slot has its own id', async () => {
  const { context, made, pass, alerts } = await watched();
  context.now += 4 * HOUR;
  await analyze(context, made(NOON, MINUTE, 30, 0));
  await purge(context, { stop: never }, { topic: 'other' }, false);
  await pass(MINUTE);
  await analyze(context, made(NOON + MINUTE, MINUTE, 300, 0));
  await pass(MINUTE);
  expect(new Set((await alerts()).map(({ id }) => id)).size).toBe(2);
});

test("a second topic's bad query is told too, and a backlog that waits its turn is not", async () => {
  const { context, cursor, made, pass, alerts } = await watched();
  context.sources.push({ topic: 'aws', name: 'twitter' });
  Object.assign(context, { scorerBudget: recordBudget(100), now: NOON + DAY });
  await importRows(
    context,
    made(NOON - 90 * DAY, HOUR, 400, 0).map((post) => ({ line: 1, post })),
    { stop: never },
  );
  await cursor(problem('twitter-bad-query'));
  await pass(FIVE, 2);
  await context.store.cursors.update('aws_twitter', () => problem('twitter-bad-query'));
  await pass(FIVE);
  expect((await alerts()).map(({ topic }) => topic)).toEqual(['azure', 'aws']);
  expect(await context.store.spending.get('records_2026-12-22')).toEqual({ backlog: 50, new: 2 });
});

test('a source that is dropped has not recovered', async () => {
  const { context, cursor, pass, kinds } = await watched();
  await cursor(problem('twitter-unauthorized'));
  await pass(FIVE);
  context.sources = [{ topic: 'demo', name: 'test' }];
  await pass(FIVE);
  expect(await kinds()).toEqual(['blind']);
});

/** Adds Mastodon to the topic, with the same two ordinary days. Returns a way to have it spike. */
async function addMastodon({ context, made, pass }) {
  const start = context.now - 2 * DAY;
  context.sources.push({ topic: 'azure', name: 'mastodon' });
  await context.store.cursors.update('azure_mastodon', () => ({ earliest: iso(start) }));
  await analyze(context, made(start, 2 * DAY, 48 * 24, 0.25, { source: 'mastodon' }));
  await pass(0);
  return () => pass(15 * MINUTE, 72, 0.25, { source: 'mastodon' });
}

test("one source's spike does not hide another's", async () => {
  const world = await watched();
  const spikeMastodon = await addMastodon(world);
  await world.pass(15 * MINUTE, 72);
  await world.pass(4 * HOUR, 96);
  await spikeMastodon();
  expect((await world.alerts()).map(({ message }) => message.split(':')[0])).toEqual([
    'azure on twitter is spiking',
    'azure on mastodon is spiking',
  ]);
});

test('an incident that was stored for the whole topic is not told again, and holds back no other source', async () => {
  const world = await watched();
  const { context, pass, alerts } = world;
  const spikeMastodon = await addMastodon(world);
  const told = {
    id: 'old',
    kind: 'spike',
    topic: 'azure',
    source: 'twitter',
    message: '',
    complaints: [],
    posts: [],
  };
  await context.store.alerts.add(
    { ...told, at: iso(NOON), from: iso(NOON - FIVE), to: iso(NOON) },
    [],
  );
  await context.store.detectors.update('azure', () => ({
    spike: { seen: NOON, level: 72 },
    alerted: NOON,
  }));
  await pass(2 * HOUR, 48);
  await pass(15 * MINUTE, 72);
  await spikeMastodon();
  expect((await alerts()).map(({ source }) => source)).toEqual(['twitter', 'mastodon']);
});

test('a spike that gets worse after wholly negative posts still has its complaints', async () => {
  const { pass, alerts } = await watched();
  for (let poll = 0; poll < 24; poll++) await pass(FIVE, 40, 1);
  await pass(FIVE, 900, 1);
  expect((await alerts()).map(({ complaints }) => complaints)).toEqual([
    ['broken login'],
    ['broken login'],
  ]);
});

test.each(['twitter-unauthorized', 'twitter-bad-query'])(
  'the end of %s names its topic and source',
  async (code) => {
    const { pass, cursor, alerts } = await watched();
    await cursor(problem(code));
    await pass(FIVE);
    await cursor({ problem: undefined });
    await pass(FIVE);
    expect(await alerts()).toMatchObject([
      { kind: 'blind' },
      { kind: 'recovered', topic: 'azure', source: 'twitter' },
    ]);
  },
);

test.each([
  ['twitter-failure', 'twitter-unauthorized'],
  ['twitter-azure-query', 'twitter-bad-query'],
  ['twitter-budget', 'twitter-budget'],
])('an outage that was stored as %s is not told again, and its end is', async (key, code) => {
  const { context, pass, cursor, alerts } = await watched();
  await context.store.jobs.update('outages', () => ({
    state: { [key]: { since: iso(NOON), told: true } },
  }));
  await cursor(problem(code));
  await pass(FIVE);
  await cursor({ problem: undefined });
  await pass(FIVE);
  await pass(3 * HOUR);
  expect(await alerts()).toMatchObject([
    { kind: 'recovered', topic: 'azure', source: 'twitter', from: iso(NOON) },
  ]);
});

test('a topic that is dropped has not recovered, though its source is still followed', async () => {
  const { context, cursor, pass, kinds } = await watched();
  await cursor(problem('twitter-bad-query'));
  await pass(FIVE);
  context.sources = [{ topic: 'aws', name: 'twitter' }];
  await pass(FIVE);
  expect(await kinds()).toEqual(['blind']);
});
