// What an hour without posts asks of the tables, for each topic: every source polled, and upkeep with retention.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createApp } from '../../src/app/app.ts';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { parseSettings } from '../../src/settings/settings.ts';
import { openEmbeddedStore } from '../../src/storage/embedded/open.ts';
import { tableStore } from '../../src/storage/store.ts';
import type { OpenTable } from '../../src/storage/table/table.ts';
import { DAY, HOUR, iso, MINUTE } from '../../src/util/time.ts';
import { startSources } from '../soak/sources.ts';
import { ratio } from './measure.ts';

const START = Date.parse('2026-06-01T08:00:00Z');
const run = { stop: new AbortController().signal };
const log = { info() {}, warn() {} };

/** Azure bills a query as one operation for each page, and as one if it finds nothing. */
function countOperations(open: OpenTable, count: { operations: number }): OpenTable {
  function counted<Args extends unknown[], Answer>(call: (...args: Args) => Answer) {
    return (...args: Args): Answer => {
      count.operations++;
      return call(...args);
    };
  }
  return (name) => {
    const table = open(name);
    return {
      get: counted(table.get),
      write: counted(table.write),
      remove: counted(table.remove),
      transact: counted(table.transact),
      async *pages(query) {
        count.operations++;
        let pages = 0;
        for await (const page of table.pages(query)) {
          if (++pages > 1) count.operations++;
          yield page;
        }
      },
    };
  };
}

async function measure(topicCount: number) {
  let now = START;
  const clock = (): number => now;
  const sources = await startSources(clock);
  const folder = await mkdtemp(join(tmpdir(), 'moodwire-bench-'));
  const topics = Array.from({ length: topicCount }, (_, n) => sources.describeTopic(`topic${n}`));
  await writeFile(join(folder, 'topics.json'), JSON.stringify({ topics }));
  const env = { ...sources.settings, RETENTION_DAYS: '30', TWITTER_DAILY_POSTS: '100000' };
  const tables = await openEmbeddedStore(folder);
  const count = { operations: 0 };
  const store = tableStore(countOperations(tables.open, count));
  const app = await createApp(parseSettings(env, { folder, host: 'cli' }), { store, clock, log });

  async function pollAll(): Promise<void> {
    const failed = (await poll(app, run)).find(({ problem }) => problem);
    if (failed) throw new Error(failed.problem?.message);
  }

  async function countForEachTopic(wait: number, work: () => Promise<unknown>) {
    now += wait;
    count.operations = 0;
    await work();
    return count.operations / topicCount;
  }

  // Retention looks only at topics that have posts.
  const old = { source: 'import', id: '1', text: 'Hi', language: 'en', createdAt: iso(now - DAY) };
  await analyze(
    app,
    topics.map(({ name }) => ({ ...old, topic: name })),
  );
  await pollAll();
  await upkeep(app, run);

  const counts = {
    'a poll': await countForEachTopic(5 * MINUTE, pollAll),
    "a minute's upkeep": await countForEachTopic(MINUTE, () => upkeep(app, run)),
    'the hourly upkeep': await countForEachTopic(HOUR, () => upkeep(app, run)),
  };
  await Promise.all([sources.close(), tables.close()]);
  await rm(folder, { recursive: true });
  return counts;
}

const [one, hundred] = [await measure(1), await measure(100)];
for (const work of Object.keys(one) as (keyof typeof one)[]) {
  const name = `Table operations of ${work}, for each idle topic, at 100 topics ÷ at one`;
  ratio(name, hundred[work] / one[work], { most: 1 });
}
