import { expect, test } from 'vitest';
import { purge } from '../../src/pipeline/deletion/purge.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { DAY, HOUR, iso, MINUTE } from '../../src/util/time.ts';
import { NOON, never } from '../support/parts.ts';
import { watched } from './world.ts';

const MIDWEEK = NOON + 2 * DAY;

/** The topic of `watched` at noon on a Wednesday, with a source that is read up to the moment. */
async function polled(options = {}) {
  const world = await watched({ ...options, now: MIDWEEK });
  const poll = async (length, posts = 0, patch = {}) => {
    await world.cursor({ through: iso(world.context.now + length), ...patch });
    await world.pass(length, posts);
  };
  const wait = async (hours, patch = {}) => {
    for (let hour = 0; hour < hours; hour++) await poll(HOUR, 0, patch);
  };
  return { ...world, poll, wait };
}

test('three days without posts are one alert, and their end is another', async () => {
  const { poll, wait, alerts, kinds } = await polled();
  await wait(3);
  expect(await kinds()).toEqual([]);
  await wait(69);
  await poll(HOUR, 10);
  await poll(HOUR, 10);
  const lull = { topic: 'azure', source: 'twitter', from: iso(MIDWEEK) };
  expect(await alerts()).toMatchObject([
    {
      ...lull,
      kind: 'silent',
      message: expect.stringContaining('no posts in the 4 hours to 16:00 UTC, against a usual 96.'),
      figures: { posts: 0, usualPosts: 96 },
    },
    {
      ...lull,
      kind: 'recovered',
      message: 'azure has posts on twitter again, after a silence of 3 days.',
    },
  ]);
});

test('a trickle after a silence is no new one, but a silence after a real return is', async () => {
  const { poll, wait, kinds } = await polled({ days: 9 });
  for (let post = 0; post < 3; post++) {
    await wait(6);
    await poll(HOUR, 1);
  }
  expect(await kinds()).toEqual(['silent', 'recovered']);
  await poll(5 * HOUR, 120);
  await wait(6);
  expect(await kinds()).toEqual(['silent', 'recovered', 'silent']);
});

test('a late post from within a lull does not end it', async () => {
  const { context, made, wait, kinds } = await polled();
  await wait(5);
  await analyze(context, made(MIDWEEK + MINUTE, 0, 1, 0));
  await wait(5);
  expect(await kinds()).toEqual(['silent']);
});

const lost = { from: iso(MIDWEEK), to: iso(MIDWEEK + 7 * HOUR) };
const addGap = (source) => (context) =>
  context.store.gaps.add([{ ...lost, topic: 'azure', source, reason: '' }]);

test.each([
  ['a failing source', { problem: { code: 'twitter-unreachable', message: '', cure: '' } }],
  ['time that no poll has reached', { through: iso(MIDWEEK) }],
  ['an owed span', { owed: [lost] }],
  ['a gap', {}, addGap('twitter')],
  ['an expiry in the hub', {}, addGap('hub')],
  [
    'a post that waits in the hub',
    { latest: iso(MIDWEEK + 7 * HOUR) },
    (context) => (context.hub = {}),
  ],
  ['a hub of which nothing is known', {}, (context) => (context.hub = {})],
])('%s is no silence', async (_, patch, prepare = () => {}) => {
  const { context, poll, kinds } = await polled({ rules: { blind: false } });
  await prepare(context);
  await poll(8 * HOUR, 0, patch);
  expect(await kinds()).toEqual([]);
});

test('a hub that has delivered all that was published hides no silence', async () => {
  const { context, poll, kinds } = await polled();
  context.hub = {};
  await poll(8 * HOUR, 0, { latest: iso(MIDWEEK - MINUTE) });
  expect(await kinds()).toEqual(['silent']);
});

test('a purge is no silence', async () => {
  const { context, poll, wait, kinds } = await polled();
  await poll(8 * HOUR, 192);
  await purge(context, { stop: never }, { topic: 'azure' }, false);
  await wait(8);
  expect(await kinds()).toEqual([]);
});

test('posts that were stored after the recount are no silence', async () => {
  const { context, made, poll, kinds } = await polled();
  context.tasks.unshift({
    name: 'arrival',
    run: () => analyze(context, made(MIDWEEK, 8 * HOUR, 192, 0.25)),
  });
  await poll(8 * HOUR);
  expect(await kinds()).toEqual([]);
});

test.each([
  [{}, ['silent']],
  [{ sensitivity: 'low' }, []],
  [{ silent: false }, []],
])('with %j, five hours without posts give %j', async (rules, expected) => {
  const { wait, kinds } = await polled({ rules });
  await wait(5);
  expect(await kinds()).toEqual(expected);
});

test('the rollups are not read again before a lull could be long enough', async () => {
  const { context, poll } = await polled();
  await poll(MINUTE);
  const { list } = context.store.rollups;
  let reads = 0;
  context.store.rollups.list = (query) => {
    reads++;
    return list(query);
  };
  for (let run = 0; run < 40; run++) await poll(5 * MINUTE);
  expect(reads).toBe(0);
  await poll(15 * MINUTE);
  expect(reads).toBe(1);
});
