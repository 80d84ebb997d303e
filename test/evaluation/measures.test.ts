import { expect, test } from 'vitest';
import {
  measureAccuracy,
  measureMacroRecall,
  measureShare,
  toAnswer,
} from '../../src/evaluation/measures.ts';

const repeat = (count, label, answer) => Array(count).fill({ label, answer });

test('always giving the commonest label has high accuracy, and the macro recall of chance', () => {
  const verdicts = [...repeat(90, 'negative', 'negative'), ...repeat(10, 'positive', 'negative')];
  const near = (value) => expect.closeTo(value, 3);
  expect(measureAccuracy(verdicts)).toEqual({ share: 0.9, low: near(0.8256), high: near(0.9448) });
  expect(measureMacroRecall(verdicts)).toEqual({
    share: 0.5,
    low: near(0.4795),
    high: near(0.6388),
  });
});

test("a sentiment's share is of the relevant posts", () => {
  const irrelevant = toAnswer({ status: 'scored', sentiment: 'negative', relevant: false });
  const answers = ['negative', 'positive', irrelevant, irrelevant, irrelevant];
  expect(measureShare(answers, 'negative')).toBe(0.5);
  expect(measureShare(answers, 'irrelevant')).toBe(0.6);
});
