// How many rows of `results` upkeep reads back for each post, with a poll and upkeep, alerts included, every minute.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createAlertTasks } from '../../src/alerts/tasks.ts';
import type { Context } from '../../src/domain/context.ts';
import type { Scorer } from '../../src/domain/ports/scorer.ts';
import type { Source } from '../../src/domain/ports/source.ts';
import { eventFormat } from '../../src/hub/format.ts';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { openEmbeddedStore } from '../../src/storage/embedded/open.ts';
import { tableStore } from '../../src/storage/store.ts';
import type { OpenTable } from '../../src/storage/table/table.ts';
import { iso, MINUTE } from '../../src/util/time.ts';
import { ratio } from './measure.ts';

/** Off the minute, so that some polls change two slots. */
const START = Date.parse('2026-01-01T12:00:30Z');

const NEUTRAL = {
  status: 'scored',
  language: 'en',
  sentiment: 'neutral',
  positive: 0,
  neutral: 1,
  negative: 0,
  scorer: 'embedded',
  modelVersion: 'bench',
} as const;

const scorer: Scorer = {
  name: 'embedded',
  account: 'bench',
  score: async (texts) => ({ outcomes: texts.map(() => ({ ...NEUTRAL, aspects: [] })), billed: 0 }),
};

async function measureReadBack(postsAMinute: number, minutes: number): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'moodwire-'));
  const { open: tables, close } = await openEmbeddedStore(folder);
  let now = START;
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
        const time = now - MINUTE + (n * MINUTE) / postsAMinute;
        const id = String(time);
        return { topic: 'bench', source: source.name, id, text: id, createdAt: iso(time) };
      });
      yield { posts, cursor: now, through: iso(now) };
    },
  };
  const context: Context = {
    sources: [source],
    format: eventFormat,
    scorer,
    store: tableStore(open),
    tasks: createAlertTasks({ topics: new Map(), dashboard: '' }, []),
    paidButUnsaved: { pages: new Map(), outcomes: new Map() },
    clock: () => now,
    log: { info() {}, warn() {} },
  };

  const run = { stop: new AbortController().signal };
  for (let minute = 0; minute < minutes; minute++) {
    now += MINUTE;
    await poll(context, run);
    await upkeep(context, run);
  }

  const posts = postsAMinute * minutes;
  const [day] = await context.store.rollups.list({ topic: 'bench', period: 'day' });
  await close();
  rmSync(folder, { recursive: true });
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
