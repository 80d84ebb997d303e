import { expect, test } from 'vitest';
import { createKeywordIndex, createMatcher } from '../../src/text/keywords.ts';
import { createRandom } from '../../src/util/random.ts';

test.each([
  [
    'Zed',
    ["Zed's fast", '#zed', '(ZED)', 'Zed™', 'zed#12', '我用Zed写'],
    ['amazed', 'zeds', 'zed2'],
  ],
  ['Zed', ['@zed likes Zed'], ['@zed', '@zed.dev', '@a@zed.social', 'zed.bsky.social']],
  ['@zed.dev', ['ask @Zed.dev'], ['zed.dev']],
  ['zed.bsky.social', ['ask zed.bsky.social', '@zed.bsky.social'], ['zed']],
  ['#zed', ['zed', '#Zed'], ['#zeds']],
  ['zed.dev', ['https://zed.dev/blog', 'Try zed.dev.'], ['zedxdev', 'zed.devil']],
  ['is dead', ['IS\n dead', 'is #dead'], ['this dead', 'is not dead']],
  ['Café', ['CAFE', 'cafe\u0301', 'ｃａｆｅ'], ['cafés']],
  ['Straße', ['STRASSE'], ['strassen']],
  ['C++', ['c++,', 'C++17', 'C/C++'], ['C', 'C+', 'abc++']],
  ['C#', ['in C#.', 'C#12'], ['C', 'abc#']],
  ['C', ['in C.', 'C/C++'], ['C++', 'C#', 'C#12', 'C#が好き']],
  ['.NET', ['on .net 9', '(.NET)'], ['example.net', 'net', '.network']],
  ['東京', ['明日は東京へ'], ['京都']],
  ['삼성', ['삼성은 좋다'], ['삼 성']],
  ['กาแฟ', ['ชอบกาแฟมาก'], ['กา']],
  ['Яндекс', ['ЯНДЕКС!'], ['Яндекса']],
  ['🦀', ['rust🦀lang'], ['🦞']],
  ['❤️', ['I❤you'], ['💙']],
  ['👍🏽', ['👍🏽ok'], ['👍']],
])('%s is in %j, and not in %j', (keyword, mentions, others) => {
  expect([...mentions, ...others].filter(createMatcher([keyword]))).toEqual(mentions);
});

// In quadratic time, any of these would outlast the test.
test.each([' ', 'a', 'a ', '@', '@a.', 'a-', '#', '\u0301\u0316', '\uff9e\u0334'])(
  'reads through a long run of %j',
  (unit) => {
    const hasKeyword = createMatcher(['a a b', 'zed editor']);
    const text = `b editor zed ${unit.repeat(100_000)}`;
    expect([hasKeyword(text), hasKeyword(`${text} zed editor`)]).toEqual([false, true]);
  },
);

test('agrees with comparing word by word, however the words are written', () => {
  const { pick } = createRandom(1);
  const WORDS = ['ze', 'zed', 'zeds', 'ed', 'e2', '2', 'мир', 'миры'];
  const draw = (count) => Array.from({ length: count }, () => pick(WORDS));
  const disguise = (word) => pick([word, word.toUpperCase(), word.replace('e', 'é'), `#${word}`]);
  for (let round = 0; round < 300; round++) {
    const phrases = [draw(1), draw(2), draw(2)];
    const words = draw(6);
    const findOwners = createKeywordIndex(
      phrases.map((phrase, owner) => [owner, [phrase.map(disguise).join(' ')]]),
    );
    const expected = [0, 1, 2].filter((owner) =>
      ` ${words.join(' ')} `.includes(` ${phrases[owner].join(' ')} `),
    );
    expect(findOwners(words.map(disguise).join(pick([' ', '\n', '  ']))).sort()).toEqual(expected);
  }
});
