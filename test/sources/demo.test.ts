import { expect, test } from 'vitest';
import { eventFormat } from '../../src/hub/format.ts';
import { topicName } from '../../src/settings/topic.ts';
import { demoSource } from '../../src/sources/demo/demo.ts';
import { createDemoSources } from '../../src/sources/demo/index.ts';
import { ownTextsSource } from '../../src/sources/demo/own-texts.ts';
import { collect } from '../../src/util/iterate.ts';
import { DAY, HOUR, MINUTE } from '../../src/util/time.ts';
import { NOON, never } from '../support/parts.ts';

async function pollAt(times, create) {
  let [now, cursor] = [0, undefined];
  const source = create(() => now);
  const polls = [];
  for (now of times) {
    const pages = await collect(source.read(cursor, never));
    cursor = pages.at(-1)?.cursor ?? cursor;
    polls.push(pages.flatMap((page) => page.posts));
  }
  return polls;
}
const demo = (paid) => (clock) => demoSource('demo', { paid, clock });

test('the free demo starts with a labelled, varied week that has a daily rhythm and one incident', async () => {
  const [week] = await pollAt([NOON], demo(false));
  const times = week.map((post) => Date.parse(post.createdAt));
  expect(NOON - Math.min(...times)).toBeGreaterThan(6.9 * DAY);
  expect(Math.max(...times)).toBeLessThan(NOON);
  expect(week.every((post) => post.text.startsWith('[demo] '))).toBe(true);
  expect(new Set(week.map((post) => post.text)).size).toBeGreaterThan(500);

  const atHour = (hour) => times.filter((time) => new Date(time).getUTCHours() === hour).length;
  expect(atHour(15)).toBeGreaterThan(2 * atHour(3));
  const outage = week
    .filter((post) => /login/i.test(post.text))
    .map((post) => Date.parse(post.createdAt));
  expect(outage.length).toBeGreaterThan(200);
  expect(Math.max(...outage) - Math.min(...outage)).toBeLessThan(3 * HOUR);
});

test('the demo sends each post once, however the polls fall, even on a clock that steps back', async () => {
  const ids = (polls) =>
    polls
      .flat()
      .map((post) => post.id)
      .sort();
  const often = await pollAt(
    [NOON, NOON + 1234, NOON + HOUR + 7, NOON + 5, NOON + 3 * HOUR],
    demo(false),
  );
  expect(ids(often)).toEqual(ids(await pollAt([NOON, NOON + 3 * HOUR], demo(false))));
});

test('the paid demo has no history and stays under 400 posts a day', async () => {
  const polls = await pollAt(
    Array.from({ length: 1441 }, (_, n) => NOON + n * MINUTE),
    demo(true),
  );
  expect(polls[0]).toHaveLength(5);
  expect(polls.flat()).toHaveLength(365);
});

test("the user's own lines are sent as new posts at every poll", async () => {
  const polls = await pollAt([NOON, NOON], (clock) =>
    ownTextsSource('demo', ['same', 'same', 'other'], clock),
  );
  expect(polls.map((posts) => posts.map((post) => post.text))).toEqual(
    Array(2).fill(['same', 'same', 'other']),
  );
  expect(new Set(polls.flat().map((post) => post.id)).size).toBe(6);
});

test('the rival has its own posts, which pass through the hub, and runs only with the free demo', async () => {
  const create = (paid, texts) =>
    createDemoSources({ source: 'test', topic: 'demo', texts }, { paid, clock: () => NOON });
  expect(create(true).map(({ topic }) => topic)).toEqual(['demo']);
  expect(create(false, ['mine']).map(({ topic }) => topic)).toEqual(['demo']);

  const [week] = await pollAt([NOON], () => create(false)[1]);
  expect(week.length).toBeGreaterThan(2000);
  expect(week.filter(({ text }) => !/^\[demo\] .*#Quillmoor/.test(text))).toEqual([]);
  expect(week[0].topic).toBe('demo.rival');
  expect(eventFormat.decode({ body: eventFormat.encode(week[0]) })).toMatchObject({
    post: week[0],
  });
  expect(topicName.safeParse('demo.rival').success).toBe(false);
});
