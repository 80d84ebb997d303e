import { analyze } from '../../src/pipeline/score/analyze.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { connectTables } from '../../src/storage/table/connect.ts';
import { freshTables } from './azurite.ts';
import { workspace } from './cli.ts';
import { contextOn, countingScorer, never } from './parts.ts';

/** `moodwire start` over tables that already hold these posts, scored by `judge`. Its own source sends one line. */
export async function startWith(posts, judge, settings = {}) {
  const connectionString = await freshTables();
  const context = contextOn(connectTables({ connectionString }), { scorer: countingScorer(judge) });
  await analyze(context, posts);
  await upkeep(context, { stop: never });
  const user = workspace(
    { TABLES_CONNECTION: connectionString, TEST_TEXTS: 'line.txt', ...settings },
    { 'line.txt': 'Hello there' },
  );
  const { url } = await user.start();
  return { url, user, context, close: user.close };
}
