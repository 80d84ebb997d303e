import type { Grant } from '../../domain/ports/budget.ts';
import { ProblemError } from '../../domain/problem.ts';
import {
  getSpentBy,
  type Ledger,
  loadSpentToday,
  reserve,
  type Spent,
  sumSpending,
} from '../../pipeline/limits/budget.ts';
import { DAY } from '../../util/time.ts';
import { POST_METER } from './meter.ts';
import { computeCountsADay } from './sampling/plan.ts';

/**
 * What a call is for. `new` and `owed` posts are read whole. A topic that does not fit its budget buys a `count`,
 * a regular `sample`, and a closer `look` when something seems to be happening. A `backfill` reads what it skipped.
 */
export type Purpose = 'new' | 'owed' | 'count' | 'sample' | 'look' | 'backfill';

/** The right to pay for posts, reserved before each paid call. */
export interface Allowance {
  /** Grants between `least` and `most` posts, or throws a deferred `ProblemError`. */
  reserve(request: { least: number; most: number; purpose: Purpose }): Promise<Grant>;
  /** How many posts could be reserved now. */
  loadAvailable(purpose: Purpose): Promise<number>;
}

/** What each purpose must leave for those above it, as a share of the budget for the rest of the day. */
const LEFT_BY = { look: 0.2, sample: 0.25, backfill: 0.5 };

/** The regular sample leaves this share of the budget even at the day's end, for a closer look. */
const LAST_LOOK = 0.04;

export interface PostBudget {
  daily: number;
  /** Every topic that draws on it. */
  topics: readonly string[];
  /** Absent when no topic is ever sampled. Gives the posts a day that all topics are expected to have. */
  loadDemand?(): Promise<number>;
}

/**
 * How many posts a topic may read now. Half the budget is there from midnight, and the rest comes through the day.
 * Topics have equal shares. One that has been polled and proves quiet lends its share, more as the day runs out.
 */
export function countAvailablePosts(
  { daily, topics }: PostBudget,
  topic: string,
  spent: Spent,
  now: number,
): number {
  const dayGone = (now % DAY) / DAY;
  const released = Math.ceil((daily * (1 + dayGone)) / 2);
  const share = released / topics.length;
  const unspent = (name: string): number => Math.max(0, share - getSpentBy(spent, name));
  const isQuiet = (name: string): boolean =>
    Object.hasOwn(spent, name) && unspent(name) > share / 2;
  const keptFor = (name: string): number => unspent(name) * (isQuiet(name) ? 1 - dayGone : 1);

  const left = released - sumSpending(spent);
  const keptForOthers = topics.reduce(
    (sum, name) => (name === topic ? sum : sum + keptFor(name)),
    0,
  );
  return Math.min(left, Math.max(unspent(topic), left - keptForOthers));
}

export function createAllowance(ledger: Ledger, budget: PostBudget, topic: string): Allowance {
  // Older posts leave this much, so that the next poll can still afford its new ones.
  const cushion = Math.min(100, budget.daily / 10) / budget.topics.length;

  // Whatever else is bought, every topic must still afford its counts until midnight.
  const { length: topicCount } = budget.topics;
  const countsADay = 1.2 * topicCount * computeCountsADay(budget.daily / topicCount);
  const lastCounts = 2 * (topicCount - 1);

  async function createRule(purpose: Purpose): Promise<(spent: Spent) => number> {
    const demand = purpose === 'backfill' ? ((await budget.loadDemand?.()) ?? 0) : 0;
    return (spent) => {
      const now = ledger.clock();
      const dayLeft = 1 - (now % DAY) / DAY;
      const left = budget.daily - sumSpending(spent);
      if (purpose === 'count') return left;
      const countAbove = (perDay: number): number =>
        left - Math.max(perDay, countsADay) * dayLeft - lastCounts;
      if (purpose === 'backfill')
        return countAbove(Math.max(demand, LEFT_BY.backfill * budget.daily)) - cushion;
      if (purpose === 'sample')
        return countAbove(LEFT_BY.sample * budget.daily) - LAST_LOOK * budget.daily;
      if (purpose === 'look') return countAbove(LEFT_BY.look * budget.daily);

      const available = countAvailablePosts(budget, topic, spent, now);
      if (purpose === 'owed') return available - cushion;
      if (!budget.loadDemand) return available;
      // Sampled topics spend ahead of what is released, and that must not starve a small one.
      const ownPart = (budget.daily * (1 - dayLeft / 2)) / budget.topics.length;
      const unspent = ownPart - getSpentBy(spent, topic);
      const own = Math.min(unspent, countAbove(LEFT_BY.sample * budget.daily));
      return Math.min(left - lastCounts, Math.max(available, own));
    };
  }

  return {
    async loadAvailable(purpose) {
      const countAvailable = await createRule(purpose);
      return countAvailable(await loadSpentToday(ledger, POST_METER));
    },

    async reserve({ least, most, purpose }) {
      const countAvailable = await createRule(purpose);
      const grant = await reserve(ledger, POST_METER, topic, (spent) => {
        const available = countAvailable(spent);
        return available < least ? 0 : Math.min(most, available);
      });
      if (grant.amount > 0) return grant;
      throw new ProblemError({
        code: POST_METER.problemCode,
        kind: 'budget',
        needsAction: true,
        message: `This topic has used its part of TWITTER_DAILY_POSTS (${budget.daily}) for now; the rest is owed.`,
        cure: 'More is released through the day. To keep up, raise TWITTER_DAILY_POSTS or narrow the query.',
        deferred: true,
      });
    },
  };
}

export const isOutOfBudget = (error: unknown): boolean =>
  error instanceof ProblemError && error.problem.kind === 'budget';
