import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_CHARACTERS, tokenize } from '../../src/scorers/embedded/tokenizer.ts';

const texts = (text: string): string[] => tokenize(text).map((token) => token.text);

test.each([
  [
    "@bob Don't buy Acme's #BestDealEver!!! https://t.co/x",
    '<name> dont buy acme best deal ever !! <link>',
  ],
  ['Q&amp;A at 10:30pm :( &lt;3', 'q&a at <number> 🙁 ❤'],
  ['L’été, ça va… 𝐆𝐨𝐨𝐝?', 'l ete , ca va ... good ?'],
  ['جَمِيلَة؟ 👍🏽', 'جميله ? 👍'],
])('%j is split and folded', (text, expected) => {
  expect(texts(text).join(' ')).toBe(expected);
});

test('it notes capitals', () => {
  expect(tokenize('so So SO iPhone').map(({ shape }) => shape)).toEqual([
    'lower',
    'capital',
    'upper',
    'capital',
  ]);
});

test('it reads only the start of a long text', () => {
  expect(tokenize('a '.repeat(20_000))).toHaveLength(MAX_CHARACTERS / 2);
});

const piece = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 4 }),
  fc.string({ maxLength: 6 }),
  fc.constantFrom('http', 'Good', 'bad', '#', '@', "'s", ':)', ' ', '\ud83d', '😍', '&amp;'),
);
const anyText = fc.array(piece).map((pieces) => pieces.join(''));

test('any text gives well-formed tokens, and a space keeps two texts apart', () => {
  fc.assert(
    fc.property(anyText, anyText, (first, second) => {
      const tokens = tokenize(`${first} ${second}`);
      expect(tokens).toEqual([...tokenize(first), ...tokenize(second)]);
      for (const { text } of tokens)
        expect(text.isWellFormed() && /^[^\sA-Z]+$/.test(text)).toBe(true);
    }),
    { seed: 5, numRuns: 1000 },
  );
});
