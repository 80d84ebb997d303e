import type { Context } from '../../domain/context.ts';
import type { Allowance, Grant } from '../../domain/ports/source.ts';
import { ProblemError } from '../../domain/problem.ts';
import { DAY, iso, toDay } from '../../util/time.ts';

export type Meter = 'posts' | 'records';

/** List prices, in US dollars. */
export const PRICES: Record<Meter, number> = { posts: 0.005, records: 0.001 };

type Spent = Record<string, number>;
type Ledger = Pick<Context, 'store' | 'clock'>;

export const spendingKey = (meter: Meter, period: string): string => `${meter}_${period}`;

export const sumSpending = (spent: Spent = {}): number =>
  Object.values(spent).reduce((sum, n) => sum + n, 0);

// A topic may be named `constructor`.
const spentBy = (spent: Spent, spender: string): number =>
  (Object.hasOwn(spent, spender) && spent[spender]) || 0;

/** Books as much as `grantable` allows, before it is spent. A crash leaves it booked, so a budget errs low. */
async function reserve(
  { store, clock }: Ledger,
  meter: Meter,
  spender: string,
  grantable: (spent: Spent) => number,
): Promise<Grant> {
  const key = spendingKey(meter, toDay(iso(clock())));
  const add = (spent: Spent, n: number): Spent | undefined =>
    n === 0 ? undefined : { ...spent, [spender]: spentBy(spent, spender) + n };

  let amount = 0;
  await store.spending.update(key, (spent = {}) => {
    amount = Math.max(0, Math.floor(grantable(spent)));
    return add(spent, amount);
  });
  return {
    amount,
    async settle(used) {
      if (used === amount) return;
      // Failing here would throw away what was just bought.
      await store.spending.update(key, (spent = {}) => add(spent, used - amount)).catch(() => {});
    },
  };
}

/** The backlog gets half of a day's records at most, which leaves the other half for new posts. */
export function recordsAvailable(
  daily: number,
  spender: 'new' | 'backlog',
  spent: Spent = {},
): number {
  const share = spender === 'backlog' ? Math.ceil(daily / 2) - spentBy(spent, spender) : daily;
  return Math.min(share, daily - sumSpending(spent));
}

export const reserveRecords = (
  context: Context,
  spender: 'new' | 'backlog',
  wanted: number,
): Promise<Grant> =>
  reserve(context, 'records', spender, (spent) =>
    Math.min(wanted, recordsAvailable(context.dailyRecords, spender, spent)),
  );

export interface PostBudget {
  daily: number;
  /** Every topic that draws on it. */
  topics: readonly string[];
}

/**
 * How many posts a topic may read now. Half the budget is there from midnight, and the rest comes through the day.
 * Topics have equal shares. One that has been polled and proves quiet lends its share, more as the day runs out.
 */
export function postsAvailable(
  { daily, topics }: PostBudget,
  topic: string,
  spent: Spent,
  now: number,
): number {
  const dayGone = (now % DAY) / DAY;
  const released = Math.ceil((daily * (1 + dayGone)) / 2);
  const share = released / topics.length;
  const unspent = (name: string): number => Math.max(0, share - spentBy(spent, name));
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

export function postAllowance(ledger: Ledger, budget: PostBudget, topic: string): Allowance {
  // Owed reads leave this much, so that the next poll can still afford its new posts.
  const cushion = Math.min(100, budget.daily / 10) / budget.topics.length;
  return {
    async reserve({ least, most, owed }) {
      const grant = await reserve(ledger, 'posts', topic, (spent) => {
        const available =
          postsAvailable(budget, topic, spent, ledger.clock()) - (owed ? cushion : 0);
        return available < least ? 0 : Math.min(most, available);
      });
      if (grant.amount > 0) return grant;
      throw new ProblemError({
        code: 'twitter-budget',
        message: `This topic has used its part of TWITTER_DAILY_POSTS (${budget.daily}) for now; the rest is owed.`,
        cure: 'More is released through the day. To keep up, raise TWITTER_DAILY_POSTS or narrow the query.',
        deferred: true,
      });
    },
  };
}
