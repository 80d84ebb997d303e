import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BEHAVIOUR, NAMES, SPELLINGS } from '../../scripts/model/behaviour.ts';
import type { Outcome } from '../../src/domain/ports/scorer.ts';
import { embeddedScorer } from '../../src/scorers/embedded/scorer.ts';
import { WEIGHTS_FILE } from '../../src/scorers/embedded/weights.ts';

const scorer = embeddedScorer();
const score = async (text: string, language?: string): Promise<Outcome> =>
  (await scorer.score([{ text, language }])).outcomes[0];

test.each([
  ['I love this, great work', 'positive'],
  ['Terrible outage again', 'negative'],
  ['This is not good', 'negative'],
  ['Monday #soexcited', 'positive'],
  ['Monday #worstdayever', 'negative'],
  ['The constructor runs on Tuesday', 'neutral'],
])('%j is %s, with rounded confidences that sum to 1', async (text, sentiment) => {
  const outcome = await score(text, 'en-GB');

  expect(outcome).toMatchObject({
    status: 'scored',
    sentiment,
    language: 'en',
    aspects: [],
    scorer: 'embedded',
  });
  expect(outcome.modelVersion).toMatch(/^moodwire-[0-9a-f]{8}$/);
  const confidences = [outcome.positive, outcome.neutral, outcome.negative];
  expect(confidences.reduce((a, b) => a + b)).toBeCloseTo(1, 3);
  expect(confidences).toEqual(confidences.map((confidence) => Number(confidence.toFixed(4))));
  expect(outcome[sentiment]).toBe(Math.max(...confidences));
});

test('it is free, and its weights are at most 6 MB', async () => {
  expect((await scorer.score([{ text: 'great' }])).billed).toBe(0);
  expect(scorer.cost).toBeUndefined();
  expect(statSync(WEIGHTS_FILE).size).toBeLessThan(6e6);
});

test.each(Object.entries(BEHAVIOUR))(
  'it gets at least three quarters of the %s sentences right',
  async (_, cases) => {
    const wrong = [];
    for (const [text, label] of cases) {
      if ((await score(text.replace('%', 'Quuxly'))).sentiment !== label) wrong.push(text);
    }
    expect(wrong.length, wrong.join('\n')).toBeLessThanOrEqual(cases.length / 4);
  },
);

test.each(Object.entries(SPELLINGS))(
  'changing a name (%s) changes no confidence',
  async (_, spell) => {
    const templates = Object.values(BEHAVIOUR).flatMap((cases) =>
      cases.filter(([text]) => text.includes('%')),
    );
    for (const [template] of templates) {
      const outcomes = await Promise.all(
        NAMES.map((name) => score(template.replace('%', spell(name)), 'en')),
      );
      expect(outcomes, template).toEqual(NAMES.map(() => outcomes[0]));
    }
  },
);

test.each([
  ['es', 'Hoy he hablado con % sobre la factura'],
  ['de', 'Heute habe ich mit % über die Rechnung gesprochen'],
  ['fr', '% annonce une nouvelle offre'],
  ['ar', 'تحدثت اليوم مع %'],
])('names are masked in %s too', async (language, template) => {
  const outcomes = await Promise.all(
    NAMES.map((name) => score(template.replace('%', name), language)),
  );
  expect(outcomes).toEqual(NAMES.map(() => outcomes[0]));
});

test.each([
  ['I love it', 'en', 'positive'],
  ['great', 'en', 'positive'],
  ['terrible service', 'en', 'negative'],
  ['😍😍', undefined, 'positive'],
  ['El servicio es muy bueno y estamos contentos', 'es', 'positive'],
  ['Das ist wirklich schlecht und ich hasse es', 'de', 'negative'],
  ['Merci beaucoup, cette application est excellente', 'fr', 'positive'],
  ['Che schifo, questo servizio è una vergogna', 'it', 'negative'],
  ['Adorei, o programa de hoje está muito bom', 'pt', 'positive'],
  ['هذا يوم جميل ورائع', 'ar', 'positive'],
  ['yeh phone bahut accha hai yaar', 'hi', expect.any(String)],
])('with no language given, %j is read as %s', async (text, language, sentiment) => {
  expect(await score(text, 'und')).toMatchObject({ status: 'scored', language, sentiment });
});

test.each([
  ['Ik vind de nieuwe update echt niet goed', undefined, 'nl', 'Dutch'],
  ['Dit is top', undefined, 'nl', 'Dutch'],
  ['Jag älskar det här', undefined, 'sv', 'Swedish'],
  ['iPhoneの新しいカメラは最高です 😍', undefined, 'ja', 'Japanese'],
  ['این محصول خیلی خوب است', undefined, 'fa', 'Persian'],
  ['यह बहुत अच्छा है', undefined, 'hi', 'Hindi in Devanagari script'],
  ['यह बहुत अच्छा है', 'hi', 'hi', 'Hindi in Devanagari script'],
  ['great', 'tr', 'tr', 'Turkish'],
])('%j, given as %s, is not guessed at', async (text, given, language, name) => {
  const reason = `The embedded scorer does not read ${name}.`;
  expect(await score(text, given)).toEqual({
    status: 'unscored',
    retry: 'never',
    language,
    reason,
  });
});

test('a text with no words is unscored', async () => {
  expect(await score('12345')).toMatchObject({
    retry: 'never',
    reason: 'The language could not be detected.',
  });
  expect(await score(' ', 'en')).toMatchObject({ retry: 'never', reason: 'The text is empty.' });
});

test.each([
  'a',
  'good ',
  '#aB',
  '@a.',
  '1.',
  "a'",
  '😡',
  '\ud83d',
  'e\u0301\u0301',
  'ﷺ',
  '\0',
  '__proto__ constructor ',
])('32,768 characters of %j are safe', async (piece) => {
  const text = piece.repeat(32_768).slice(0, 32_768);
  for (const language of ['en', 'ar']) {
    const { positive, neutral, negative } = await score(text, language);
    expect(positive + neutral + negative).toBeCloseTo(1, 3);
  }
  expect((await score(text)).status).toMatch(/scored$/);
});

test('a big batch lets the event loop turn', async () => {
  await score('load the weights', 'en');
  let turns = 0;
  let next = setImmediate(function count() {
    turns++;
    next = setImmediate(count);
  });
  await scorer.score(
    Array(5000).fill({ text: 'What a wonderful day this has been', language: 'en' }),
  );
  clearImmediate(next);
  expect(turns).toBeGreaterThan(10);
});
