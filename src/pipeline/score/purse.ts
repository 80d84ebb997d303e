import pLimit from 'p-limit';
import type { Budget, Grant, Purse } from '../../domain/ports/budget.ts';
import { type Ledger, reserve } from '../limits/budget.ts';
import { type BudgetPool, countAvailable } from '../limits/scorer-budget.ts';

export interface OpenPurse extends Purse {
  /** A request went unsent for want of budget. */
  hasRunOut: boolean;
  /** Settles with the tables. By default, for what its bookings were settled at. */
  close(used?: number): Promise<void>;
}

/** Pays for requests out of `grants`, and books more in the tables when retries need more than those hold. */
export function openPurse(
  ledger: Ledger,
  budget: Budget,
  pool: BudgetPool,
  ...grants: Grant[]
): OpenPurse {
  const inTurn = pLimit(1);
  const countGranted = (): number => grants.reduce((sum, { amount }) => sum + amount, 0);
  let taken = 0;

  async function topUp(shortfall: number): Promise<boolean> {
    // A storage failure must not throw away what the other requests have bought.
    const grant = await reserve(ledger, budget, pool, (spent) =>
      countAvailable(budget, pool, spent) >= shortfall ? shortfall : 0,
    ).catch(() => undefined);
    if (grant?.amount) grants.push(grant);
    return Boolean(grant?.amount);
  }

  async function book(amount: number): Promise<Grant | undefined> {
    const shortfall = taken + amount - countGranted();
    if (shortfall > 0 && !(await topUp(shortfall))) {
      purse.hasRunOut = true;
      return undefined;
    }
    taken += amount;
    return {
      amount,
      async settle(used) {
        taken += used - amount;
      },
    };
  }

  const purse: OpenPurse = {
    hasRunOut: false,
    book: (amount) => inTurn(book, amount),
    async close(used = taken) {
      let rest = used;
      for (const grant of grants) {
        const part = grant === grants.at(-1) ? rest : Math.min(rest, grant.amount);
        await grant.settle(part);
        rest -= part;
      }
    },
  };
  return purse;
}
