import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keepDistinctPosts } from '../../src/text/dedupe.ts';
import { extractWords } from '../../src/text/words.ts';

const HANDLES = [
  '@carol_99',
  '@alice.bsky.social',
  '@mary-ann.bsky.social',
  '@bob@host.example',
  '@bob.smith@social.my-host.example',
  '@bob@münchen.example',
];

test.each(HANDLES)('the handle %s gives no words', (handle) => {
  expect([...extractWords(`${handle} login broken, thanks ${handle}.`)]).toEqual([
    'login',
    'broken',
    'thanks',
  ]);
});

test.each([
  '@azure. Login',
  '@azure...login',
  '@azure-login',
  '@a.bsky.social: login',
  '(@b@host.example)login',
])('the word after the handle in "%s" is kept', (text) => {
  expect([...extractWords(text)]).toEqual(['login']);
});

test('a paste counts once, whoever it is addressed to', () => {
  const pastes = HANDLES.map((handle) => ({ text: `${handle} login broken` }));
  const other = { text: '@alice.bsky.social billing broken' };
  expect(keepDistinctPosts([...pastes, other])).toEqual([pastes[0], other]);
});

test('no handle on any host gives a word', () => {
  const handles = fc
    .tuple(fc.stringMatching(/^(\w{1,12}@)?$/), fc.domain())
    .map(([user, host]) => `@${user}${host}`);
  fc.assert(
    fc.property(handles, (handle) => {
      expect([...extractWords(`login ${handle} broken`)]).toEqual(['login', 'broken']);
    }),
    { seed: 1 },
  );
});
