import { expect, test } from 'vitest';
import { formatHtml } from '../../src/digest/html.ts';
import { layOutDigest } from '../../src/digest/layout.ts';
import { formatMarkdown, formatText } from '../../src/digest/text.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { DAY, HOUR, iso, MINUTE } from '../../src/util/time.ts';
import { startReceiver } from '../support/alert-receiver.ts';
import { closing, NOON, post } from '../support/parts.ts';
import { instance } from './world.ts';

test.each([
  [
    120,
    0.75,
    'The mood is clearly negative, and is worse than the 24 hours before. 120 posts, up from 60.',
  ],
  [
    64,
    0.25,
    'The mood is clearly positive, and is much the same as the 24 hours before. 64 posts, much as before.',
  ],
  [0, 0, 'No posts, down from 60.'],
])('%i posts, %d negative: tells only a change beyond chance', async (count, negative, said) => {
  const { add, lastDay } = await instance();
  await add(NOON - 2 * DAY, DAY, 60, 0.25);
  await add(NOON - DAY, DAY, count, negative);
  const [topic] = (await lastDay()).topics;
  expect(topic.summary).toContain(said);
  expect(topic.unseen).toEqual([]);
  expect(topic.bars.reduce((sum, { posts }) => sum + posts, 0)).toBe(count);
});

test('a failure does not read as a quiet day', async () => {
  const { add, cursor, lastDay } = await instance();
  await add(NOON - 2 * DAY, DAY, 60, 0.25);
  await cursor({
    through: iso(NOON - DAY),
    problem: { code: 'down', message: 'X is down.', cure: 'Wait.' },
  });
  expect((await lastDay()).topics[0]).toMatchObject({
    summary: 'No posts were read, but there may have been some.',
    unseen: ['Trouble with X: X is down.', 'Missing: 24 hours of X, still to be read.'],
  });
});

test.each([
  [9 * DAY, []],
  [HOUR, ['Missing: 23 hours of Bluesky, from before it was followed.']],
])('the usual lag of each source is not missing time (%i ms of Bluesky)', async (age, unseen) => {
  const { context, lastDay } = await instance();
  const ages = { twitter: 9 * DAY, hackernews: 9 * DAY, bluesky: age };
  context.sources = Object.keys(ages).map((name) => ({ topic: 'azure', name }));
  for (const [name, ago] of Object.entries(ages))
    await context.store.cursors.update(`azure_${name}`, () => ({
      firstPoll: iso(NOON - ago),
      through: iso(NOON - 4 * MINUTE),
    }));
  expect((await lastDay()).topics[0].unseen).toEqual(unseen);
});

test('a source that began late, and is no longer polled, does not pass for a rise', async () => {
  const { add, lastDay } = await instance();
  await add(NOON - 2 * DAY, 2 * DAY, 40, 0);
  await add(NOON - HOUR, HOUR, 40, 0, { source: 'bluesky' });
  expect((await lastDay()).topics[0].summary).toContain(' 60 posts. ');
});

test('nor does its mood pass for a change', async () => {
  const { add, lastDay } = await instance();
  await add(NOON - 2 * DAY, 2 * DAY, 200, 0);
  await add(NOON - HOUR, HOUR, 200, 1, { source: 'bluesky' });
  const { summary } = (await lastDay()).topics[0];
  expect(summary).toMatch(/^The mood [a-z ]+\. 300 posts\. /);
});

test('posts without a score are counted, and give no mood', async () => {
  const { add, context, lastDay } = await instance();
  context.scorer.problem = { code: 'down', message: 'The scorer is down.', cure: 'Wait.' };
  await add(NOON - DAY, DAY, 20, 0.25);
  const { topics, unseen } = await lastDay();
  expect(topics[0].summary).toMatch(/^The mood is unknown.* 20 posts/);
  expect([topics[0].unseen, unseen]).toEqual([['Not scored: 20 posts.'], ['The scorer is down.']]);
});

test('a mood from some of the posts is called an estimate', async () => {
  const { add, context, lastDay } = await instance();
  await add(NOON - DAY, DAY, 96, 0.25);
  context.scorer.problem = { code: 'down', message: 'The scorer is down.', cure: 'Wait.' };
  await add(NOON - DAY, DAY, 96, 0.25);
  expect((await lastDay()).topics[0].summary).toMatch(
    /192 posts.* about 25% negative \(\d+% to \d+%\).* estimated from a sample of 96/,
  );
});

test('gives each topic’s share of voice', async () => {
  const { add, lastDay } = await instance({}, { routes: { azure: undefined, aws: undefined } });
  await add(NOON - DAY, DAY, 10, 0);
  await add(NOON - DAY, DAY, 30, 0, { topic: 'aws' });
  expect((await lastDay()).shareOfVoice).toEqual(['aws 75%, azure 25%.']);
});

test('a small share of voice is not rounded to none', async () => {
  const { add, lastDay } = await instance({}, { routes: { azure: undefined, aws: undefined } });
  await add(NOON - DAY, DAY, 1, 0);
  await add(NOON - DAY, DAY, 240, 0, { topic: 'aws' });
  expect((await lastDay()).shareOfVoice).toEqual(['aws over 99%, azure under 1%.']);
});

test('a post stays text in every format', async () => {
  const { context, lastDay } = await instance();
  const text = 'The login page is broken <img src=x> [a](https://evil.example) \u001b[2J\n# b';
  await analyze(
    context,
    Array.from({ length: 9 }, (_, n) =>
      post(n + 1, { text: `${text} word${'s'.repeat(n)}`, createdAt: iso(NOON - HOUR) }),
    ),
  );
  const layout = layOutDigest(await lastDay());
  expect(formatHtml(layout)).toContain('&#60;img src=x&#62;');
  expect(formatMarkdown(layout)).toContain('\\<img src=x\\> \\[a\\](https\\://evil.example)');
  expect(formatText(layout)).toContain('\ufffd[2J # b');
});

test.each([1, 30])(
  'a digest of %i topics with the longest texts fits every channel',
  async (count) => {
    const receiver = await closing(startReceiver());
    const { context, lastDay } = await instance(receiver.settings);
    const digest = await lastDay();
    for (const character of ['&', '_', '😀']) {
      const text = character.repeat(700);
      const many = Array(9).fill(text);
      const topic = {
        ...digest.topics[0],
        summary: text,
        themes: text,
        unseen: many,
        alerts: Array(3).fill({ message: text }),
        posts: Array(3).fill({ text, url: 'https://x.example/1' }),
      };
      const topics = Array(count).fill(topic);
      for (const channel of context.channels)
        await channel.sendDigest({
          ...digest,
          topics,
          shareOfVoice: many,
          spending: ['$1'],
          unseen: many,
        });
    }
    expect(receiver.taken).toHaveLength(12);
    const told = receiver.taken.filter(({ service }) => service !== 'webhook');
    expect(told.filter(({ raw }) => !raw.includes('could not see'))).toEqual([]);
    if (count > 1) expect(told.filter(({ raw }) => !raw.includes('more topics'))).toEqual([]);
  },
);
