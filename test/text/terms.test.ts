import { expect, test } from 'vitest';
import { buildHour } from '../../src/domain/hour.ts';
import { buildDay } from '../../src/domain/rollup.ts';
import { selectAspects } from '../../src/queries/aspects.ts';
import { fromRollupRow, toRollupRow } from '../../src/storage/stores/rollup-row.ts';

const HOUR = { topic: 'azure', source: 'twitter', start: '2026-12-21T10:00:00.000Z' };
const SLOW_LOGIN = [{ target: 'Login', sentiment: 'negative', opinions: ['slow'] }];

const makePosts = (count, fields) =>
  Array.from({ length: count }, () => ({ createdAt: HOUR.start, aspects: [], ...fields }));

function listAspects(posts) {
  const day = buildDay(HOUR, [buildHour(HOUR, posts)]);
  return selectAspects(day.terms, day, 'azure').map(
    ({ sentiment, target }) => `${sentiment} ${target}`,
  );
}

test.each(['embedded', 'any-other'])(
  'the scorer %s, with no targets, gives complaints and praise',
  (scorer) => {
    const posts = [
      ...makePosts(10, { scorer, sentiment: 'negative', text: 'azure login' }),
      ...makePosts(10, { scorer, sentiment: 'positive', text: 'azure pricing' }),
    ];
    expect(listAspects(posts)).toEqual(['negative login', 'positive pricing']);
  },
);

test('a scorer that gives targets for only some posts names each complaint once', () => {
  const scorer = 'any-other';
  const posts = [
    ...makePosts(3, { scorer, sentiment: 'negative', text: 'login crawls', aspects: SLOW_LOGIN }),
    ...makePosts(10, { scorer, sentiment: 'negative', text: 'login outage' }),
    ...makePosts(20, { scorer, sentiment: 'neutral', text: 'webinar' }),
  ];
  expect(listAspects(posts)).toEqual(['negative outage', 'negative login']);
});

test('words do not stand in where a scorer mines targets, nor for an unscored post', () => {
  const posts = [
    ...makePosts(1, { scorer: 'azure', sentiment: 'negative', text: 'login outage' }),
    ...makePosts(1, { text: 'still waiting' }),
  ];
  expect(buildHour(HOUR, posts).terms).toEqual([]);
});

test('terms and slots are stored as the documented arrays, and read back', () => {
  const hour = buildHour(HOUR, [
    ...makePosts(2, { scorer: 'azure', sentiment: 'negative', text: 'a', aspects: SLOW_LOGIN }),
    ...makePosts(1, { scorer: 'embedded', sentiment: 'positive', text: 'pricing' }),
  ]);
  const row = toRollupRow(hour);
  expect(row.terms).toBe('[["login",2,2,0,[["slow",2,0]]],["pricing",1,0,1]]');
  // The distinct posts are those of the model that scored the most.
  expect(JSON.parse(row.slots)[0]).toEqual([3, 1, 1]);
  const read = fromRollupRow({ ...row, scoreSum: 0 });
  expect(read).toMatchObject({ terms: hour.terms, slots: hour.slots });
});
