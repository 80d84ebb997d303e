import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fullQuery } from '../../../src/sources/twitter/query.ts';
import { reviewQuery } from '../../../src/sources/twitter/query-review.ts';
import { findsOnlyRetweets, splitQuery } from '../../../src/sources/twitter/query-syntax.ts';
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
      fc
        .tuple(tie('query'), fc.constantFrom(' ', ' OR '), tie('query'))
        .map((parts) => parts.join('')),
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

it.each([
  ['he', 'lang:iw'],
  ['iw', 'lang:iw'],
  ['id', 'lang:in'],
  ['nb', 'lang:no'],
  ['nn-no', 'lang:no'],
  ['fil', 'lang:tl'],
  ['tl', 'lang:tl'],
  ['pt-br', 'lang:pt'],
  ['en-gb', 'lang:en'],
  ['deu', 'lang:de'],
  ['hi-latn', 'lang:hi-Latn'],
  ['zh-cn', 'lang:zh-CN'],
  ['zh-hans', 'lang:zh-CN'],
  ['zh-hant', 'lang:zh-TW'],
  ['zh-hk', 'lang:zh-TW'],
  ['zh', '(lang:zh-CN OR lang:zh-TW)'],
  ['und', 'lang:und'],
])('asks for the language %s as %s', (language, filter) => {
  expect(fullQuery({ query: 'a', language })).toBe(`(a) -is:retweet ${filter}`);
});

it.each([
  ['“Azure Functions” OR „a (b“ -«c d» url:“e”', '"Azure Functions" OR "a (b" -"c d" url:"e"'],
  ['“Azure Functions"', '"Azure Functions"'],
  ['a NOT b', 'a -b'],
  ['a AND NOT “b c” NOT(d OR e)', 'a -"b c" -(d OR e)'],
  ['(a OR b) AND c', '(a OR b) c'],
  ['a –b —“c d”', 'a -b -"c d"'],
  ['a (lang:he OR lang:pt-BR) -lang:id', 'a (lang:iw OR lang:pt) -lang:in'],
])('mends %s, and says so', (query, mended) => {
  expect(fullQuery({ query })).toBe(`(${mended}) -is:retweet`);
  expect(reviewQuery({ query })).toContain(`sent as (${mended})`);
});

it.each([
  'azure not working',
  'NOTE KNOT #NOT BRAND ANDROID a–b',
  '"do NOT buy AND “sell” lang:he is:retweet min_likes:5"',
  'a -is:retweet -retweets_of:b -(c (is:retweet))',
  'it’s url:"a," min_likes:0',
])('leaves %s alone', (query) => {
  expect([fullQuery({ query }), reviewQuery({ query })]).toEqual([
    `(${query}) -is:retweet`,
    undefined,
  ]);
});

it.each(['a is:retweet', 'retweets_of:b', '(a OR b) (retweets_of_tweet_id:1 OR c is:retweet)'])(
  'refuses %s, which can find nothing',
  (query) => {
    expect(() => fullQuery({ query })).toThrow(/only retweets/);
  },
);

it.each([
  ['a OR retweets_of:b', /retweets_of:b finds nothing/],
  ['a (is:retweet OR is:quote)', /is:retweet finds nothing/],
  ['a min_likes:10', /min_likes:10 misjudges/],
  ['a -min_replies:2', /-min_replies:2 misjudges/],
  ['a min_reposts:1 NOT', /min_reposts:1 misjudges.*NOT has no term/],
])('still sends %s, but a check names its fault', (query, fault) => {
  expect(fullQuery({ query })).toBe(`(${query}) -is:retweet`);
  expect(() => reviewQuery({ query })).toThrow(fault);
});

it.each([
  [{ query: 'a or b' }, /write OR/],
  [{ query: 'a, b' }, /write OR/],
  [{ query: 'a - b' }, /no space/],
  [{ query: '‘a b’' }, /no phrase/],
  [{ query: '“a b' }, /no phrase/],
  [{ query: 'azur*' }, /no wildcard/],
  [{ query: 'a', language: 'jp' }, /no language "jp"/],
])('remarks on %j', (feed, remark) => {
  expect(reviewQuery(feed)).toMatch(remark);
});

it('refuses a query for its retweets exactly when nothing else could match', () => {
  const { query } = fc.letrec<{ query: string }>((tie) => ({
    query: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(
        'a',
        'a is:retweet',
        'a -is:retweet',
        'retweets_of:someone',
        'a -(b is:retweet)',
      ),
      fc
        .tuple(tie('query'), fc.constantFrom(' ', ' OR '), tie('query'))
        .map((parts) => parts.join('')),
      tie('query').map((inner) => `(${inner})`),
    ),
  }));
  const post = { words: wordsOf('a'), lang: 'en', retweet: false, authorId: '1' };
  const property = fc.property(
    query,
    (query) => findsOnlyRetweets(splitQuery(query)) !== compileQuery(query)(post),
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});
