// A day of posts, in as many steps as there are kills; then calm, in which the app must catch up.
import { createRandom } from '../../src/util/random.ts';
import { DAY, HOUR, iso, MINUTE, toDay } from '../../src/util/time.ts';
import { audit } from './audit.ts';
import { createFaults } from './faults.ts';
import { drainHub, pollOnce, runUntilKilled, type Settings } from './lives.ts';
import { writePost } from './posts.ts';
import type { NewPost } from './sources.ts';
import type { STORES } from './stores.ts';
import { startWorld, type World } from './world.ts';

export interface Size {
  posts: number;
  kills: number;
  seed: number;
}

export type Outcome = Awaited<ReturnType<typeof soak>>;

/** Longer than the app ever lives. The servers hide a post until its time. */
const PUBLISH_AHEAD = 10 * MINUTE;

/** Each is too small for the day, so X samples its busy topic and both scorers leave some posts for later. */
const chooseBudgets = (posts: number) => ({
  TWITTER_DAILY_POSTS: Math.round(0.13 * posts),
  LANGUAGE_DAILY_RECORDS: Math.round(0.35 * posts),
  LLM_DAILY_TOKENS: 15 * posts,
});

export async function soak(startTables: (typeof STORES)[string], { posts, kills, seed }: Size) {
  const random = createRandom(seed);
  const faults = createFaults(seed);
  const world = await startWorld(await startTables(faults), faults);
  const { azure, llm } = world.scorers.settings;
  const withHub = { EVENTHUB_CONNECTION: world.hub.connectionString };
  const budgets = chooseBudgets(posts);
  const budgeted = Object.fromEntries(Object.entries(budgets).map(([name, n]) => [name, `${n}`]));
  const spending = trackSpending(world, budgets);
  const published: NewPost[] = [];

  // The day runs over a midnight, when budgets start afresh.
  const start = world.firstDay + 3 * HOUR;
  const settingsAt = (time: number): Settings => ({ ...budgeted, ...world.moveClockTo(time) });
  const findTime = (number: number): number => start + (number * DAY) / posts;

  function publishUntil(time: number): void {
    while (published.length < posts && findTime(published.length) < time) {
      const post = writePost(published.length, findTime(published.length), random);
      published.push(post);
      world.sources.publish(post);
    }
  }

  try {
    await pollOnce(world, { ...settingsAt(start - HOUR), ...azure });
    spending.note();

    faults.isOn = true;
    for (let kill = 1; kill <= kills; kill++) {
      const settings = {
        ...settingsAt(start + (kill * DAY) / kills),
        ...(kill % 2 === 0 ? llm : azure),
        ...(kill % 3 !== 0 && withHub),
      };
      publishUntil(world.clock() + PUBLISH_AHEAD);
      const stored = await runUntilKilled(world, settings, posts / kills, random);
      spending.note();
      console.error(`Kill ${kill} of ${kills}, after ${stored} posts were stored.`);
    }
    faults.isOn = false;

    // Hours apart, to outlast any hold. X's budget stays as it was, so that the sampled topic stays sampled.
    const afterHours = (hours: number, records: number): Settings => ({
      ...settingsAt(start + DAY + hours * HOUR),
      ...azure,
      LANGUAGE_DAILY_RECORDS: String(records),
    });
    // Scoring the backlog has most hours counted again, which would hide a mistake, so the rollups are checked first.
    await drainHub(world, { ...afterHours(2, 0), ...withHub });
    await pollOnce(world, afterHours(3, 0));
    const early = await world.tables.inspect((store) => audit(store, published));

    await pollOnce(world, afterHours(6, 10 * posts));
    const final = await world.tables.inspect((store) => audit(store, published));
    return {
      ...final,
      wrongRollups: [...early.wrongRollups, ...final.wrongRollups],
      faults: faults.count,
      budgetShares: spending.findHighestShares(),
      x: world.sources.x.counters,
      billed: world.scorers.countBilled(),
    };
  } finally {
    await world.close();
  }
}

type Budgets = ReturnType<typeof chooseBudgets>;

/** What the services would bill for each UTC day, by their own counts. */
function trackSpending({ sources: { x }, scorers, clock }: World, budgets: Budgets) {
  const totalsByDay = new Map<string, Budgets>();
  return {
    note(): void {
      const { records, tokens } = scorers.countBilled();
      totalsByDay.set(toDay(iso(clock())), {
        TWITTER_DAILY_POSTS: x.counters.posts + x.counters.counts,
        LANGUAGE_DAILY_RECORDS: records,
        LLM_DAILY_TOKENS: tokens,
      });
    },

    /** For each budget, the share of it that the dearest day used. */
    findHighestShares(): [setting: string, share: number][] {
      const totals = [...totalsByDay.values()];
      return (Object.keys(budgets) as (keyof Budgets)[]).map((name) => {
        const days = totals.map((total, day) => total[name] - (totals[day - 1]?.[name] ?? 0));
        return [name, Math.max(...days) / budgets[name]];
      });
    },
  };
}
