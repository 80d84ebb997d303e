// How many rows of `results` upkeep reads back for each post, with a poll and upkeep, alerts included, every minute.
import { createAlertTasks } from '../../src/alerts/tasks.ts';
import type { Source } from '../../src/domain/ports/source.ts';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import type { OpenTable } from '../../src/storage/table/table.ts';
import { iso, MINUTE, SECOND } from '../../src/util/time.ts';
import { memoryTables } from '../../test/support/memory-tables.ts';
import { contextOn, countingScorer, NOON, never } from '../../test/support/parts.ts';
import { ratio } from './measure.ts';

async function measureReadBack(postsAMinute: number, minutes: number): Promise<number> {
  const tables: OpenTable = memoryTables();
  let rowsRead = 0;
  const open: OpenTable = (name) => ({
    ...tables(name),
    async *pages(query) {
      for await (const page of tables(name).pages(query)) {
        if (name === 'results') rowsRead += page.length;
        yield page;
      }
    },
  });

  const source: Source = {
    name: 'test',
    topic: 'bench',
    account: 'bench',
    async *read() {
      const posts = Array.from({ length: postsAMinute }, (_, n) => {
        const time = context.now - MINUTE + (n * MINUTE) / postsAMinute;
        const id = String(time);
        return { topic: 'bench', source: source.name, id, text: id, createdAt: iso(time) };
      });
      yield { posts, cursor: context.now, through: iso(context.now) };
    },
  };
  const context = contextOn(open, {
    // Off the minute, so that some polls change two slots.
    now: NOON + 30 * SECOND,
    sources: [source],
    scorer: { ...countingScorer(), cost: undefined },
    scorerBudget: undefined,
    tasks: createAlertTasks({ topics: new Map() }, []),
  });

  for (let minute = 0; minute < minutes; minute++) {
    context.now += MINUTE;
    await poll(context, { stop: never });
    await upkeep(context, { stop: never });
  }

  const posts = postsAMinute * minutes;
  const [day] = await context.store.rollups.list({ topic: 'bench', period: 'day' });
  if (day?.total !== posts) throw new Error(`${day?.total} of ${posts} posts were counted.`);
  return rowsRead / posts;
}

for (const [rate, postsAMinute, minutes] of [
  ['1 post a minute', 1, 120],
  ['1 post a second', 60, 120],
  ['100 posts a second', 6000, 15],
] as const) {
  const readBack = await measureReadBack(postsAMinute, minutes);
  ratio(`Rows read back for each post, at ${rate}`, readBack, { most: 6 });
}
