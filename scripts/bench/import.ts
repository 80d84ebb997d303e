// `moodwire import`, rollups included, beside writing the same rows in bare transactions.
import { TableClient, type TableEntity } from '@azure/data-tables';
import { stringify } from 'csv-stringify/sync';
import { collect, groupBy } from '../../src/util/iterate.ts';
import { iso, SECOND } from '../../src/util/time.ts';
import { startAzurite } from '../../test/support/azurite.ts';
import { workspace } from '../../test/support/cli.ts';
import { tableAt } from './baselines.ts';
import { median, ratio, timed } from './measure.ts';
import { texts } from './texts.ts';

const POSTS = 20_000;
const FROM = Date.parse('2026-01-01');

const file = stringify(
  texts(POSTS).map((text, id) => ({ id, text, date: iso(FROM + id * 30 * SECOND) })),
  { header: true },
);

async function run(): Promise<number> {
  const azurite = await startAzurite();
  const user = workspace({ TABLES_CONNECTION: azurite.connectionString }, { 'posts.csv': file });
  const importing = await timed(() => user.run(['import', 'posts.csv', '--topic', 'bench']));

  const stored = TableClient.fromConnectionString(azurite.connectionString, 'results', {
    allowInsecureConnection: true,
  });
  const rows = (await collect(stored.listEntities())).map(
    ({ etag: _, timestamp: __, ...row }) => row as TableEntity,
  );
  if (rows.length !== POSTS) throw new Error(`${rows.length} of ${POSTS} posts were stored.`);
  const table = await tableAt(azurite.freshTables());
  const bare = await timed(async () => {
    for (const day of groupBy(rows, (row) => row.partitionKey).values()) {
      for (let at = 0; at < day.length; at += 100)
        await table.submitTransaction(day.slice(at, at + 100).map((row) => ['create', row]));
    }
  });
  await Promise.all([user.close(), azurite.close()]);
  return bare / importing;
}

ratio(
  'Rate of import ÷ rate of bare transactions',
  median([await run(), await run(), await run()]),
  { least: 0.5 },
);
