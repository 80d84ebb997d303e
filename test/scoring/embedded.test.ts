import { expect, test } from 'vitest';
import { embeddedScorer } from '../../src/scoring/embedded/scorer.ts';

const scorer = embeddedScorer();

test.each([
  ['I love this, great work', 'positive'],
  ['Terrible outage again', 'negative'],
  ['This is not good', 'negative'],
  ['The constructor runs on Tuesday', 'neutral'],
  ['I love the portal and hate the price', 'mixed'],
])('%j is %s, with confidences that sum to 1', async (text, sentiment) => {
  const [outcome] = (await scorer.score([{ text, language: 'en-GB' }])).outcomes;

  expect(outcome).toMatchObject({ status: 'scored', sentiment, language: 'en', aspects: [], scorer: 'embedded' });
  expect(outcome.positive + outcome.neutral + outcome.negative).toBeCloseTo(1, 10);
});

test('detects a missing language, scores English only, and is free', async () => {
  const { outcomes, billed } = await scorer.score([
    { text: 'The new release is really great and we love it', language: 'und' },
    { text: 'El servicio es muy bueno y estamos contentos' },
    { text: 'great', language: 'de' },
    { text: '12345' },
    { text: ' ' },
  ]);

  expect(outcomes).toMatchObject([
    { sentiment: 'positive', language: 'en' },
    { retry: 'never', language: 'es', reason: 'The embedded scorer reads English only.' },
    { retry: 'never', language: 'de' },
    { retry: 'never', reason: 'The language could not be detected.' },
    { retry: 'never', reason: 'The text is empty.' },
  ]);
  expect(billed).toBe(0);
  expect(scorer.cost).toBeUndefined();
});
