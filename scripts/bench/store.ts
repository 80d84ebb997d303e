// How the embedded store's work grows from 100,000 posts to 1,000,000, and `import` beside writing through Azurite.
import { stringify } from 'csv-stringify/sync';
import { DAY, floorTo, iso } from '../../src/util/time.ts';
import { startAzurite } from '../../test/support/azurite.ts';
import { workspace } from '../../test/support/cli.ts';
import { MEASURED, median, ratio, timed, type Usage, usageIn } from './measure.ts';
import { texts } from './texts.ts';

const LENGTH = 30 * DAY;
const FROM = floorTo(DAY, Date.now()) - LENGTH - DAY;

type User = ReturnType<typeof workspace>;
type Cost = Usage & { time: number };

async function measure(user: User, ...args: string[]): Promise<Cost> {
  const start = performance.now();
  const { status, stderr } = await user.run(args);
  if (status !== 0) throw new Error(stderr);
  return { ...usageIn(stderr), time: performance.now() - start };
}

/** A user who has imported `count` posts, spread over 30 days. */
async function fill(count: number, settings: Record<string, string> = {}) {
  const rows = texts(count).map((text, id) => ({
    id,
    text,
    date: iso(FROM + (id * LENGTH) / count),
  }));
  const user = workspace(
    { ...MEASURED, TEST_TEXTS: 'line.txt', ...settings },
    { 'posts.csv': stringify(rows, { header: true }), 'line.txt': 'Hello' },
  );
  return { user, count, imported: await measure(user, 'import', 'posts.csv', '--topic', 'bench') };
}

/** The median of one figure divided by another. They take turns, so that both meet the same noise. */
async function compare(
  runs: number,
  top: () => Promise<number>,
  bottom: () => Promise<number>,
): Promise<number> {
  const ratios: number[] = [];
  for (let run = 0; run < runs; run++) ratios.push((await top()) / (await bottom()));
  return median(ratios);
}

const timeCommand =
  (user: User, ...args: string[]) =>
  async (): Promise<number> =>
    (await measure(user, ...args)).cpu;

async function timeSummary({
  user,
  count,
}: {
  user: User;
  count: number;
}): Promise<() => Promise<number>> {
  const { url } = await user.start();
  return () =>
    timed(async () => {
      const reply = await fetch(
        `${url}/api/summary?topic=bench&from=${iso(FROM)}&to=${iso(FROM + LENGTH)}`,
      );
      const { total } = await reply.json();
      if (total !== count) throw new Error(`The summary has ${total} of ${count} posts.`);
    });
}

const empty = workspace(MEASURED);
ratio(
  '`status` on an empty store ÷ `--help`: processor time',
  await compare(7, timeCommand(empty, 'status'), timeCommand(empty, '--help')),
  { most: 1.5 },
);
await empty.close();

// Azurite slows as it fills, so a small file is the harder test, and the quicker.
const azurite = await startAzurite();
const throughAzurite = await fill(50_000, { TABLES_CONNECTION: azurite.connectionString });
const embedded = await fill(50_000);
await Promise.all([throughAzurite.user.close(), embedded.user.close(), azurite.close()]);
ratio(
  'Rate of import, embedded store ÷ Azurite',
  throughAzurite.imported.time / embedded.imported.time,
  { least: 3 },
);

const small = await fill(100_000);
const large = await fill(1_000_000);
const GROWTH = 'Embedded store, 1,000,000 ÷ 100,000 posts';
ratio(`${GROWTH}: import, processor time`, large.imported.cpu / small.imported.cpu, { most: 11 });
ratio(`${GROWTH}: import, peak memory`, large.imported.memory / small.imported.memory, {
  most: 1.5,
});
ratio('Import of 1,000,000 posts: peak memory in MB', large.imported.memory / 1024, { most: 400 });
for (const args of [['results', '--limit', '1'], ['poll']]) {
  ratio(
    `${GROWTH}: ${args.join(' ')}, processor time`,
    await compare(5, timeCommand(large.user, ...args), timeCommand(small.user, ...args)),
    { most: 1.5 },
  );
}
ratio(
  `${GROWTH}: a 30-day summary, time`,
  await compare(21, await timeSummary(large), await timeSummary(small)),
  { most: 1.5 },
);
await Promise.all([small.user.close(), large.user.close()]);
