import type { Allowance } from '../../domain/ports/source.ts';
import { ProblemError } from '../../domain/problem.ts';
import {
  getSpentBy,
  type Ledger,
  reserve,
  type Spent,
  sumSpending,
} from '../../pipeline/limits/budget.ts';
import { DAY } from '../../util/time.ts';
import { POST_METER } from './meter.ts';

export interface PostBudget {
  daily: number;
  /** Every topic that draws on it. */
  topics: readonly string[];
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
  // Owed reads leave this much, so that the next poll can still afford its new posts.
  const cushion = Math.min(100, budget.daily / 10) / budget.topics.length;
  return {
    async reserve({ least, most, owed }) {
      const grant = await reserve(ledger, POST_METER, topic, (spent) => {
        const available =
          countAvailablePosts(budget, topic, spent, ledger.clock()) - (owed ? cushion : 0);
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
