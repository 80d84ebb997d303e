import { describe, expect, test } from 'vitest';
import { SLOTS_A_DAY } from '../../src/alerts/detectors/baseline.ts';
import { estimateRelevantVolume } from '../../src/alerts/detectors/relevant-volume.ts';
import { detectSpike } from '../../src/alerts/detectors/spike.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { HOUR, MINUTE } from '../../src/util/time.ts';
import { scored } from '../support/parts.ts';
import { watched } from './world.ts';

/** From now on a model judges relevance, and leaves the posts that say "vile" to the embedded scorer. */
function judgeRelevance({ context }) {
  context.scorer.score = async (texts) => ({
    billed: texts.length,
    outcomes: texts.map(({ text }) => {
      const sentiment = text.includes('lovely') ? 'positive' : 'negative';
      if (text.includes('vile')) return scored({ scorer: 'embedded', sentiment });
      return scored({ scorer: 'llm', sentiment, relevant: !text.includes('sky') });
    }),
  });
}

/** Stores posts in the time that is about to pass. */
function add({ context, made }, length, count, word) {
  const posts = made(context.now, length, count, 0);
  return analyze(
    context,
    posts.map((post) => ({ ...post, text: `${word} ${post.id}` })),
  );
}

test('a flood of irrelevant posts raises nothing, and is no part of a real spike', async () => {
  const world = await watched();
  judgeRelevance(world);
  await world.pass(12 * HOUR, 12 * 24);
  await add(world, HOUR, 400, 'grey sky');
  await world.pass(HOUR, 24);
  expect(await world.kinds()).toEqual([]);

  await add(world, 5 * MINUTE, 100, 'grey sky');
  await world.pass(5 * MINUTE, 40, 0.9);
  const [alert] = await world.alerts();
  expect(alert.message).toMatch(/spiking: 44 posts .* 84% are negative/);
  expect(JSON.stringify(alert)).not.toContain('sky');
});

test('a turn is seen in hours where a few posts fell back to the embedded scorer', async () => {
  const world = await watched();
  judgeRelevance(world);
  await world.pass(12 * HOUR, 12 * 24);
  await add(world, HOUR, 2, 'vile');
  await world.pass(HOUR, 24, 1);
  expect(await world.kinds()).toEqual(['negative']);
});

test.each([
  [{ scorer: 'llm' }, 5],
  [{ scorer: 'llm' }, 35],
  [{ modelVersion: 'next' }, 35],
])('a change to the harsher %o, %i minutes into an hour, is no turn', async (change, minutes) => {
  const { model, pass, kinds } = await watched({ rules: { spike: false } });
  await pass(minutes * MINUTE, minutes);
  Object.assign(model, change);
  for (let step = 0; step < 6; step++) await pass(10 * MINUTE, 8, 1);
  expect(await kinds()).toEqual([]);
});

describe('a sampled volume', () => {
  const repeat = (count, posts, judged = 0, relevant = 0) =>
    Array(count).fill({ posts, judged, relevant });
  /** 100 posts in each five minutes, with a sample of ten in every fourth. */
  const sampled = (length, relevant) =>
    Array.from({ length: length / 4 }, () => [
      ...repeat(1, 100, 10, relevant),
      ...repeat(3, 100),
    ]).flat();
  const HISTORY = sampled(3 * SLOTS_A_DAY, 2);
  const UNJUDGED = repeat(3 * SLOTS_A_DAY, 100);

  function findSpikes(history, latest) {
    const slots = [...history, ...latest];
    const all = Float64Array.from(slots, ({ posts }) => posts);
    const { counts = all, atLeast } = estimateRelevantVolume(all, slots, slots.length) ?? {};
    return latest.flatMap(
      (_, at) => detectSpike(counts, { end: history.length + at + 1, seen: 0, atLeast }) ?? [],
    );
  }

  test.each([
    ['one sample that is all relevant', HISTORY, [...repeat(1, 100, 10, 10), ...repeat(3, 100)]],
    ['a surge that is not sampled yet', HISTORY, repeat(2, 1000)],
    ['a flood about something else', HISTORY, [...repeat(2, 1000, 10, 1), ...repeat(3, 1000)]],
    [
      'the end of such a flood',
      HISTORY,
      [...repeat(1, 1000, 10), ...repeat(3, 1000), ...sampled(12, 2)],
    ],
    ['a change to a scorer that judges', UNJUDGED, sampled(48, 2)],
    ['such a change during a flood', UNJUDGED, [...sampled(12, 0), ...sampled(24, 9)]],
    ['a change away from one', HISTORY, repeat(SLOTS_A_DAY + 24, 100)],
  ])('makes no spike of %s', (_, history, latest) => {
    expect(findSpikes(history, latest)).toEqual([]);
  });

  test.each([
    ['judged', HISTORY],
    ['mostly unjudged', [...UNJUDGED, ...sampled(SLOTS_A_DAY, 2)]],
  ])('shows a real spike after %s history', (_, history) => {
    // The posts as a whole only double.
    expect(findSpikes(history, repeat(6, 200, 20, 12))).not.toEqual([]);
  });
});
