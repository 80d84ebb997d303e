import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fullQuery } from '../../../src/sources/twitter/query.ts';
import { compileQuery, wordsOf } from '../../support/x-query.ts';

it.each([
  ['a OR b', 'en', '(a OR b) -is:retweet lang:en'],
  [' a ', undefined, '(a) -is:retweet'],
  ['a (lang:de OR lang:fr)', 'en', '(a (lang:de OR lang:fr)) -is:retweet'],
  ['a -lang:ja', 'en', '(a -lang:ja) -is:retweet'],
  ['"say lang:de :)"', 'en', '("say lang:de :)") -is:retweet lang:en'],
  ['golang:tips "6\\" (nail"', 'en', '(golang:tips "6\\" (nail") -is:retweet lang:en'],
])('adds the filters to %s', (query, language, expected) => {
  expect(fullQuery({ query, language })).toBe(expected);
});

it.each(['(a', 'a)', 'a) OR (b', '"a', '("a)"'])('refuses %s', (query) => {
  expect(() => fullQuery({ query })).toThrow(/TWITTER_QUERY/);
});

it('finds what the query alone would, less retweets and other languages', () => {
  const { query } = fc.letrec<{ query: string }>((tie) => ({
    query: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('a', '#b', '"a c"', 'c -a', '"c) lang:de"'),
      fc.tuple(tie('query'), fc.constantFrom(' ', ' OR '), tie('query')).map((parts) => parts.join('')),
      tie('query').map((inner) => `(${inner})`),
    ),
  }));
  const post = fc.record({
    words: fc.subarray(['a', '#b', 'c']).map((words) => wordsOf(words.join(' '))),
    lang: fc.constantFrom('en', 'de'),
    retweet: fc.boolean(),
    authorId: fc.constant('1'),
  });
  const property = fc.property(query, post, (query, post) => {
    const wanted = compileQuery(query)(post) && !post.retweet && post.lang === 'en';
    return compileQuery(fullQuery({ query, language: 'en' }))(post) === wanted;
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('a region is in capitals', () => {
  expect(fullQuery({ query: 'a', language: 'zh-cn' })).toBe('(a) -is:retweet lang:zh-CN');
});
