// The product and the loopback X on one virtual clock, with a record of what X bills and what alerts are raised.
import type { App } from '../../src/app/app.ts';
import type { Alert } from '../../src/domain/alert.ts';
import { dataRoutes } from '../../src/http/routes.ts';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { nextRun } from '../../src/settings/schedule.ts';
import { POST_METER } from '../../src/sources/twitter/meter.ts';
import { ceilTo, iso, MINUTE, SECOND, toDay } from '../../src/util/time.ts';
import { startX, X_BEARER, type XServer } from '../../test/support/x-server.ts';
import { buildSettings, startProduct } from './product.ts';
import { createTables, killableTables, type Tables } from './tables.ts';
import type { Topic } from './topic.ts';
import { virtualIndex } from './virtual-index.ts';

/** Upkeep runs at half past each minute, as under the Functions host, and polls start on the minute. */
const STEP = 30 * SECOND;

const RUN = { stop: new AbortController().signal };

export interface SimulationOptions {
  topics: readonly Topic[];
  start: number;
  /** Settings in place of the defaults. */
  env?: Record<string, string>;
  /** Asked before and after each write to the tables. The process is started again for its next job. */
  shouldCrash?: () => boolean;
}

/** What X has charged for in one UTC day. */
export interface Bill {
  posts: number;
  counts: number;
  /** Those of `posts` that it had returned before. */
  repeats: number;
}

export interface Simulation {
  topics: readonly Topic[];
  x: XServer;
  /** The reads that a day may cost. */
  budget: number;
  /** By day. A branch starts with a copy. */
  bills: Map<string, Bill>;
  /** Those raised since this simulation or branch began. */
  alerts: Alert[];
  countCrashes(): number;
  /** Runs every job that is due before `end`, or fewer if `isDone`. */
  runUntil(end: number, isDone?: () => boolean): Promise<void>;
  /** Asks the product's HTTP API. */
  get<T>(path: string): Promise<T>;
  /** Goes on from here in a copy, whose `topics` may have another future. */
  branch(topics: readonly Topic[]): Promise<Simulation>;
  close(): Promise<void>;
}

export const startSimulation = (options: SimulationOptions): Promise<Simulation> =>
  resume(options, createTables(), new Map());

async function resume(
  options: SimulationOptions,
  tables: Tables,
  bills: Map<string, Bill>,
): Promise<Simulation> {
  const { topics, shouldCrash } = options;
  let now = options.start;
  const clock = (): number => now;
  const x = await startX({ clock, index: virtualIndex(topics, clock) });
  // No post is ever deleted here, and a job that never ends would be asked about every minute.
  x.compliance.access = false;
  const settings = buildSettings(topics, {
    TWITTER_API_URL: x.url,
    TWITTER_BEARER_TOKEN: X_BEARER.bearerToken,
    ...options.env,
  });

  // Worked out once, as cron is slow. So the schedule must be an even one.
  const firstPoll = nextRun(settings.schedule, now);
  const pollEvery = nextRun(settings.schedule, firstPoll) - firstPoll;

  const alerts: Alert[] = [];
  let crashes = 0;
  let running = await boot();

  async function boot(): Promise<{ app: App; isDead(): boolean }> {
    let dead = false;
    const open = shouldCrash
      ? killableTables(tables.open, () => (dead ||= shouldCrash()))
      : tables.open;
    const app = await startProduct(settings, open, clock);
    app.onAlert = (alert) => alerts.push(alert);
    return { app, isDead: () => dead };
  }

  async function runJob(job: typeof poll | typeof upkeep): Promise<void> {
    const before = { ...x.counters };
    try {
      await job(running.app, RUN);
    } catch (error) {
      if (!running.isDead()) throw error;
    }
    const day = toDay(iso(now));
    const bill = bills.get(day) ?? { posts: 0, counts: 0, repeats: 0 };
    for (const name of ['posts', 'counts', 'repeats'] as const)
      bill[name] += x.counters[name] - before[name];
    bills.set(day, bill);

    if (!running.isDead()) return;
    crashes++;
    running = await boot();
  }

  return {
    topics,
    x,
    budget: settings.budgets.find(({ key }) => key === POST_METER.key)?.daily ?? 0,
    bills,
    alerts,
    countCrashes: () => crashes,
    async runUntil(end, isDone) {
      for (now = ceilTo(STEP, now); now < end && !isDone?.(); now += STEP) {
        if ((now - firstPoll) % pollEvery === 0) await runJob(poll);
        if (now % MINUTE === STEP) await runJob(upkeep);
      }
    },
    async get(path) {
      const reply = await dataRoutes(running.app).request(path);
      if (!reply.ok) throw new Error(`${path} gave ${reply.status}: ${await reply.text()}`);
      return reply.json();
    },
    branch: async (changed) =>
      resume(
        { ...options, topics: changed, start: now },
        await tables.copy(),
        structuredClone(bills),
      ),
    close: x.close,
  };
}
