import type { Context } from '../../domain/context.ts';
import type { Grant, Meter } from '../../domain/ports/budget.ts';
import { iso, toDay } from '../../util/time.ts';

/** What each spender has used of one budget in one day. */
export type Spent = Record<string, number>;
export type Ledger = Pick<Context, 'store' | 'clock'>;

/** `period` is a day, or a month as the prefix of its days. */
export const spendingKey = (meter: Meter, period: string): string => `${meter.key}_${period}`;

export const sumSpending = (spent: Spent = {}): number =>
  Object.values(spent).reduce((sum, amount) => sum + amount, 0);

// A topic may be named `constructor`.
export const getSpentBy = (spent: Spent, spender: string): number =>
  Object.hasOwn(spent, spender) ? (spent[spender] ?? 0) : 0;

export async function loadSpentToday({ store, clock }: Ledger, meter: Meter): Promise<Spent> {
  return (await store.spending.get(spendingKey(meter, toDay(iso(clock()))))) ?? {};
}

/** Books as much as `decide` allows, before it is spent. A crash leaves it booked, so a budget errs low. */
export async function reserve(
  { store, clock }: Ledger,
  meter: Meter,
  spender: string,
  decide: (spent: Spent) => number,
): Promise<Grant> {
  const key = spendingKey(meter, toDay(iso(clock())));
  const add = (spent: Spent, change: number): Spent | undefined =>
    change === 0 ? undefined : { ...spent, [spender]: getSpentBy(spent, spender) + change };

  let amount = 0;
  await store.spending.update(key, (spent = {}) => {
    amount = Math.max(0, Math.floor(decide(spent)));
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
