// How the time of a 30-day summary grows with the posts in it.
import { stringify } from 'csv-stringify/sync';
import { DAY, iso } from '../../src/util/time.ts';
import { startAzurite } from '../../test/support/azurite.ts';
import { workspace } from '../../test/support/cli.ts';
import { median, ratio, timed } from './measure.ts';
import { texts } from './texts.ts';

const FROM = Date.parse('2026-01-01T07:00:00Z');
const LENGTH = 30 * DAY;

async function serving(
  count: number,
): Promise<{ ask(): Promise<void>; close(): Promise<unknown> }> {
  const rows = texts(count).map((text, id) => ({
    id,
    text,
    lang: 'en',
    date: iso(FROM + (id * LENGTH) / count),
  }));
  const azurite = await startAzurite();
  const user = workspace(
    { TABLES_CONNECTION: azurite.connectionString, TEST_TEXTS: 'line.txt' },
    { 'posts.csv': stringify(rows, { header: true }), 'line.txt': 'Hello' },
  );
  const { status, stderr } = await user.run(['import', 'posts.csv', '--topic', 'bench']);
  if (status !== 0) throw new Error(stderr);
  const { url } = await user.start();
  return {
    async ask() {
      const { total } = await (
        await fetch(`${url}/api/summary?topic=bench&from=${iso(FROM)}&to=${iso(FROM + LENGTH)}`)
      ).json();
      if (total !== count) throw new Error(`The summary has ${total} of ${count} posts.`);
    },
    close: () => user.close().then(azurite.close),
  };
}

// Azurite scans a whole table for each query, so a larger import can outlast the app's deadline for one.
const [small, large] = [await serving(3000), await serving(30_000)];
const ratios: number[] = [];
for (let run = 0; run < 21; run++) ratios.push((await timed(large.ask)) / (await timed(small.ask)));
ratio('A 30-day summary, 30,000 ÷ 3,000 posts: time', median(ratios), { most: 1.5 });
await Promise.all([small.close(), large.close()]);
