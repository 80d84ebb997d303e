import fc from 'fast-check';
import { expect, test } from 'vitest';
import model from 'wink-eng-lite-web-model';
import { loadExtractor } from '../../src/themes/phrases/load.ts';
import { createTagger } from '../../src/themes/phrases/tagger.ts';

const extract = await loadExtractor();

test.each(['Lost bag!', 'My bag was lost', 'You lost both my bags', 'our bags have been LOST'])(
  '"%s" tells of a lost bag',
  (text) => expect(extract({ text })).toContain('lost bag'),
);

test.each([
  ['The battery life is awful', ['battery', 'battery life']],
  ['The apps never crash', ['app']],
  ["I can't log in.", ['login']],
  ['Thanks @help, I love it https://example.com/screen #blessedlife', []],
  ['What a nightmare, three hours of this stuff today', []],
  ['The news about the status of the ads', ['news', 'status', 'ad']],
  ['the constructor', ['constructor']],
])('"%s" has the phrases %j', (text, phrases) => expect(extract({ text })).toEqual(phrases));

test("a scorer's targets are used, less those of the opposite sentiment", () => {
  const aspects = [
    { target: 'Updates', sentiment: 'negative', opinions: [] },
    { target: 'screen', sentiment: 'positive', opinions: [] },
  ];
  expect(extract({ text: 'my keyboard', sentiment: 'negative', aspects })).toEqual(['update']);
});

test('outside English, content words stand in', () => {
  expect(extract({ text: 'Odio la batería, para nada @ana', language: 'es' })).toEqual(['batería']);
  expect(extract({ text: 'この画面はバッテリーの', language: 'ja' })).toEqual([
    '画面',
    'バッテリー',
  ]);
});

test('any text gives phrases that can be stored', () => {
  const words = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('lost', 'bag', '|', '__proto__'),
  );
  const property = fc.property(fc.array(words), fc.constantFrom('en', 'de'), (parts, language) => {
    for (const phrase of extract({ text: parts.join(' '), language }))
      expect(phrase).toMatch(/^[\p{L}\p{M}\p{N} ]+$/u);
  });
  fc.assert(property, { seed: 1 });
});

test('starting the tagger afresh does not grow its model', () => {
  // Each look at this part doubles it too.
  const measure = () => model.metaCER().machines.length;
  const before = measure();
  const tag = createTagger(0);
  for (let load = 0; load < 4; load++) expect(tag('bags')).toMatchObject([{ lemma: 'bag' }]);
  expect(measure()).toBeLessThan(2 * before);
});
