import { describe, expect, test } from 'vitest';
import { drawsFor } from '../../scripts/sampling/draws.ts';
import { stackLayers } from '../../src/dashboard/layers.ts';
import { toEstimate } from '../../src/domain/estimate.ts';
import { sumSamples, toSample } from '../../src/domain/sample.ts';
import { findMood, measureNet, mergeMoods } from '../../src/mood/mood.ts';
import { describeMood, describeTrend } from '../../src/mood/verdict.ts';

const moodOf = (total, scored, negative, positive) =>
  findMood(toEstimate(toSample({ total, scored, negative, positive })));

const pointOf = (total, scored, negative, positive) => ({
  total: scored,
  negative,
  positive,
  neutral: scored - negative - positive,
  mixed: 0,
  unscored: 0,
  estimate: toEstimate(toSample({ total, scored, negative, positive })),
});

describe('the verdict', () => {
  test.each([
    [5, 5, 0, 5, undefined],
    [3, 3, 0, 0, undefined],
    [20, 20, 1, 16, 'is clearly positive'],
    [100, 100, 18, 31, 'has no clear lean'],
    [1000, 1000, 400, 200, 'leans negative'],
    [1000, 1000, 200, 220, 'is evenly split'],
    [1000, 1000, 397, 300, 'leans negative'],
    [100_000, 10, 2, 6, undefined],
    [100_000, 600, 360, 60, 'is clearly negative'],
  ])('on %i posts, %i scored, %i negative, %i positive: %s', (total, scored, down, up, words) => {
    expect(describeMood(moodOf(total, scored, down, up))).toBe(words);
  });

  test('names a change that a count shows, and not the same one in a small sample', () => {
    expect(describeTrend(moodOf(6000, 6000, 1800, 1800), moodOf(6000, 6000, 1200, 1800))).toBe(
      'worse than',
    );
    expect(describeTrend(moodOf(6000, 100, 30, 30), moodOf(6000, 100, 20, 30))).toBe(
      'not clearly different from',
    );
  });
});

test('unsampled posts are left out of the bounds', () => {
  const sample = toSample({ total: 1000, scored: 100, negative: 20, positive: 30 });
  const estimate = toEstimate(sumSamples([sample, toSample({ total: 6000, scored: 0 })]));
  const alone = toEstimate(sample);
  expect(findMood(estimate).negative.low).toBeCloseTo(alone.negativeLow, 6);
  expect(findMood(estimate).negative.high).toBeCloseTo(alone.negativeHigh, 6);
});

test('merged intervals hold the truth about 19 times in 20, when a busy hour has another mood', () => {
  const random = drawsFor('merge');
  const hours = [[6000, 0.7], ...Array.from({ length: 5 }, () => [1200, 0.2])];
  const draw = ([total, share]) => {
    const draws = Array.from({ length: 20 }, random);
    const negative = draws.filter((one) => one < share).length;
    return moodOf(total, 20, negative, draws.filter((one) => one >= 0.8).length);
  };
  const moods = Array.from({ length: 1000 }, () => mergeMoods(hours.map(draw)));
  const held = moods.filter(({ negative }) => negative.low <= 0.45 && 0.45 <= negative.high);
  const netHeld = moods
    .map(measureNet)
    .filter(({ value, margin }) => Math.abs(value + 0.25) <= margin);
  expect(held.length).toBeGreaterThan(920);
  expect(held.length).toBeLessThan(990);
  expect(netHeld.length).toBeGreaterThan(920);
});

describe('a bar', () => {
  test('weights its hours by their posts, and keeps an unsampled hour apart', () => {
    const bar = stackLayers([pointOf(900, 10, 8, 0), pointOf(100, 10, 0, 5), pointOf(50, 0, 0, 0)]);
    expect(bar).toMatchObject({
      total: 1050,
      negative: 720,
      positive: 50,
      neutral: 230,
      unsampled: 50,
    });
  });

  test('takes no colour from two posts', () => {
    expect(stackLayers([pointOf(300, 2, 2, 0)])).toMatchObject({
      negative: 0,
      neutral: 0,
      unsampled: 300,
    });
  });
});
