import { expect, test } from 'vitest';
import { fromTallyColumns, toTallyColumns } from '../../src/storage/stores/tally-columns.ts';
import { tallyPosts } from '../../src/themes/accumulator.ts';
import { chooseThemes } from '../../src/themes/choose.ts';
import { createRandom } from '../../src/util/random.ts';

const PLACE = { topic: 'azure', source: 'twitter', start: '2026-12-21T10:00:00.000Z' };

let id = 0;
const tallyPhrases = (posts: string[][]) =>
  tallyPosts(
    posts.map((phrases) => ({
      ...PLACE,
      postId: `é/${++id}`,
      text: String(id),
      createdAt: PLACE.start,
      sentiment: 'negative',
      phrases,
    })),
    ({ phrases }) => ({ own: [], found: phrases }),
  );

test('a tally comes back from its columns as it was', () => {
  const tally = tallyPhrases([['screen', 'lost bag'], ['screen']]);
  expect(fromTallyColumns(toTallyColumns(tally, PLACE), PLACE)).toEqual(tally);
});

test('a flood of phrases fits the columns, and the common ones stay exact', () => {
  const posts = Array.from({ length: 25_000 }, (_, n) => ['screen', `${'画'.repeat(20)}${n}`]);
  const columns = toTallyColumns(tallyPhrases(posts), PLACE);
  for (const cell of Object.values(columns))
    expect(Buffer.byteLength(cell)).toBeLessThanOrEqual(32_000);
  const { negative } = fromTallyColumns(columns, PLACE);
  expect(negative.counts.get('screen').posts).toBe(25_000);
  expect(negative.dropped).toBeGreaterThan(0);
});

test('when nothing has changed, at most one list in twenty has a rising theme', () => {
  const random = createRandom('rising');
  const draw = (length) =>
    tallyPhrases(Array.from({ length }, () => [`thing${Math.floor(100 * random.next() ** 2)}`]));
  const lists = Array.from({ length: 60 }, () => {
    const change = { now: draw(600), before: draw(200), equallyLong: true };
    return chooseThemes({ tally: change.now, sentiment: 'negative', rules: [], size: 8, change });
  });
  expect(lists.every((themes) => themes.length === 8)).toBe(true);
  expect(lists.filter((themes) => themes.some(({ rising }) => rising)).length).toBeLessThanOrEqual(
    3,
  );
});
