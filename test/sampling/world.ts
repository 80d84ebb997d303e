// The real app and the loopback X on one clock, over tables in memory. A post's text says its sentiment.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createApp } from '../../src/app/app.ts';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { loadStatus } from '../../src/queries/status.ts';
import { loadSummary } from '../../src/queries/summary.ts';
import { parseSettings } from '../../src/settings/settings.ts';
import { tableStore } from '../../src/storage/store.ts';
import { createRandom } from '../../src/util/random.ts';
import { DAY, iso, MINUTE, toDay } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { closing, countingScorer, NOON, never, scored } from '../support/parts.ts';
import { startX, X_BEARER } from '../support/x-server.ts';

export const DAILY = 400;

/** Ten times what the budget buys. */
export const BUSY = 10 * DAILY;

const RUN = { stop: never };

export async function startWorld({ topics = ['acme'], env = {}, counts = {} } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'moodwire-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = { topics: topics.map((name) => ({ name, twitter: name })) };
  writeFileSync(join(folder, 'topics.json'), JSON.stringify(file));

  const clock = () => world.now;
  const x = await closing(startX({ clock, counts }));
  x.compliance.access = false;
  const tables = memoryTables();
  const random = createRandom(1);
  const written = [];
  const judge = ({ text }) =>
    scored({ sentiment: text.includes('awful') ? 'negative' : 'positive' });
  const countBilled = () => x.counters.posts + x.counters.counts;

  const world = {
    now: NOON,
    x,
    tables,
    app: undefined,
    /** What X charged, by day. */
    bills: {},
    alerts: [],
    /** The codes of the problems that `status` showed after any poll. */
    problems: new Set(),

    /** Starts the app again on the same tables, with some settings changed. */
    async restart(changed = {}) {
      const settings = {
        TWITTER_API_URL: x.url,
        TWITTER_BEARER_TOKEN: X_BEARER.bearerToken,
        TWITTER_DAILY_POSTS: String(DAILY),
        TWITTER_LOOKBACK_HOURS: '3',
        ...env,
        ...changed,
      };
      world.app = await createApp(parseSettings(settings, { folder, host: 'cli' }), {
        store: tableStore(tables),
        scorer: { ...countingScorer(judge), name: 'embedded', cost: undefined },
        clock,
        log: { info() {}, warn() {} },
      });
      world.app.onAlert = (alert) => world.alerts.push(alert);
    },

    /** Has people post at a steady rate. `from` and `to` are measured from the world's start. */
    write(perDay, from, to, { topic = topics[0], negative = 0.2, word = '' } = {}) {
      for (let time = from; time < to; time += DAY / perDay) {
        const at = Math.floor(NOON + time + (random.next() * DAY) / perDay);
        const mood = random.next() < negative ? 'awful' : 'lovely';
        const text = `${topic} ${word} is ${mood} ${written.length}`;
        written.push({ topic, text, at: iso(at) });
        x.add({ text, at, authorId: String(written.length) });
      }
    },

    countWritten: ({ topic = topics[0], from = '', to = '9', search = '' }) =>
      written.filter(
        (post) =>
          post.topic === topic && from <= post.at && post.at < to && post.text.includes(search),
      ).length,

    async poll() {
      const before = countBilled();
      await poll(world.app, RUN);
      const day = toDay(iso(world.now));
      world.bills[day] = (world.bills[day] ?? 0) + countBilled() - before;
      await upkeep(world.app, RUN);
      for (const { code } of (await world.status()).problems) world.problems.add(code);
      world.problems.delete('compliance-no-access');
    },

    /** Polls at even steps until `end`, which is measured from the world's start. */
    async runUntil(end, step = 15 * MINUTE) {
      while (world.now < NOON + end) {
        world.now = Math.min(world.now + step, NOON + end);
        await world.poll();
      }
    },

    status: () => loadStatus(world.app),
    topic: async (name = topics[0]) =>
      (await world.status()).topics.find(({ topic }) => topic === name),
    summary: (filter = {}) => loadSummary(world.app, { topic: topics[0], ...filter }),
  };
  await world.restart();
  return world;
}

/** A filter's range, measured from the world's start. */
export const between = (from, to) => ({ from: iso(NOON + from), to: iso(NOON + to) });
