import { expect, test } from 'vitest';
import { sumCounts } from '../../src/domain/rollup.ts';
import { selectAspects } from '../../src/queries/aspects.ts';

const listAspects = (terms, counts) =>
  selectAspects(terms, sumCounts([counts]), 'azure').map(
    ({ sentiment, target, count }) => `${sentiment} ${target} ${count}`,
  );

test.each([
  ['negative', (name, posts) => ({ name, posts, negative: posts, positive: 0 })],
  ['positive', (name, posts) => ({ name, posts, negative: 0, positive: posts })],
])("a wholly %s period has its commonest words, less the topic's own", (sentiment, term) => {
  const terms = [
    term('#cloud', 30),
    term('azure', 20),
    term('login', 30),
    term('#mfa', 9),
    term('once', 1),
  ];
  expect(listAspects(terms, { total: 30, [sentiment]: 30 })).toEqual([
    `${sentiment} login 30`,
    `${sentiment} #mfa 9`,
  ]);
});

test('one happy post does not take the complaints away, and shows which word is an everyday one', () => {
  const terms = [
    { name: 'portal', posts: 31, negative: 30, positive: 1 },
    { name: 'login', posts: 25, negative: 25, positive: 0 },
  ];
  expect(listAspects(terms, { total: 31, negative: 30, positive: 1 })).toEqual([
    'negative login 25',
  ]);
});

test('in a mixed period, a word that leans by chance is no complaint', () => {
  expect(
    listAspects([{ name: 'today', posts: 10, negative: 6, positive: 4 }], {
      total: 40,
      negative: 20,
      positive: 20,
    }),
  ).toEqual([]);
});
