import { expect, test } from 'vitest';
import { fullQuery } from '../../../src/sources/twitter/query.ts';
import { reviewQuery } from '../../../src/sources/twitter/query-review.ts';

test('exclusions go into the query, as text and never as operators', () => {
  const parts = {
    query: 'a OR b',
    exclude: ['is dead', '#ad', 'x) OR (from:me', 'is dead'],
    excludeAuthors: ['12', 'pg', 'did:plc:x', '1 OR 2'],
  };
  expect(fullQuery(parts)).toBe('(a OR b) -is:retweet -"is dead" -"ad" -"x) OR (from:me" -from:12');
  expect(reviewQuery(parts)).toBeUndefined();
});

test.each(['C++', 'C#', '.NET', 'a" OR "b', 'a\\'])('%s is left out here instead', (phrase) => {
  const parts = { query: 'code', exclude: [phrase] };
  expect(fullQuery(parts)).toBe('(code) -is:retweet');
  expect(reviewQuery(parts)).toContain(`${JSON.stringify(phrase)} are counted and paid for`);
});

test('what does not fit in 512 characters is named by doctor', () => {
  const exclude = [...'abcde'].map((letter) => letter.repeat(100)).concat('short');
  const parts = { query: 'code', exclude };
  expect(fullQuery(parts)).toMatch(/^.{1,490}d" -"short"$/);
  expect(reviewQuery(parts)).toMatch(/^posts with "e+…" are counted/);
});
