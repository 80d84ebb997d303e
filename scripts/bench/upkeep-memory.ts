// How upkeep's peak memory grows with the posts of an hour.
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import type { Mark } from '../../src/domain/mark.ts';
import { openEmbeddedStore } from '../../src/storage/embedded/open.ts';
import { tableStore } from '../../src/storage/store.ts';
import { createRandom } from '../../src/util/random.ts';
import { floorTo, HOUR, iso, SECOND } from '../../src/util/time.ts';
import { workspace } from '../../test/support/cli.ts';
import { MEASURED, ratio, usageIn } from './measure.ts';
import { texts } from './texts.ts';

const START = floorTo(HOUR, Date.now()) - HOUR;
const THE_HOUR: Mark = { topic: 'bench', source: 'import', start: iso(START) };

/** Each post has an author and a word of its own, so that whatever can grow does. */
function writeHour(count: number): string {
  const random = createRandom(count);
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  const makeWord = (): string => Array.from({ length: 7 }, () => random.pick(letters)).join('');
  const rows = texts(count).map((text, id) => ({
    id,
    text: `${makeWord()} ${text}`,
    author_id: makeWord(),
    lang: 'en',
    date: iso(START + (id * HOUR) / count),
  }));
  return stringify(rows, { header: true });
}

/** In MB, the most that `poll` takes to recount the whole hour, or its last five minutes. */
async function measurePeak(postsASecond: number): Promise<number> {
  const count = (postsASecond * HOUR) / SECOND;
  const user = workspace(
    { ...MEASURED, TEST_TEXTS: 'line.txt', MOODWIRE_DATA: 'data' },
    { 'posts.csv': writeHour(count), 'line.txt': 'Hello' },
  );
  await user.run(['import', 'posts.csv', '--topic', THE_HOUR.topic]);
  const embedded = await openEmbeddedStore(join(user.folder, 'data'));
  const store = tableStore(embedded.open);
  const loadHour = async () => (await store.rollups.list({ ...THE_HOUR, period: 'hour' }))[0];

  const peaks: number[] = [];
  for (const mark of [THE_HOUR, { ...THE_HOUR, only: 11 }]) {
    const before = await loadHour();
    await store.dirtyHours.add([mark]);
    const { stderr } = await user.run(['poll']);
    const after = await loadHour();
    if (after?.total !== count || after.etag === before?.etag)
      throw new Error(`The hour was not recounted. ${stderr}`);
    peaks.push(usageIn(stderr).memory / 1024);
  }
  await embedded.close();
  await user.close();
  return Math.max(...peaks);
}

const [small, large] = [await measurePeak(10), await measurePeak(100)];
ratio("Upkeep's peak memory, 100 ÷ 10 posts a second", large / small, { most: 1.3 });
ratio("Upkeep's peak memory at 100 posts a second, in MB", large, { most: 384 });
