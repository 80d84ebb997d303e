import { z } from 'zod';
import type { Context } from '../domain/context.ts';
import type { Budget } from '../domain/ports/budget.ts';
import { type Ledger, spendingKey, sumSpending } from '../pipeline/limits/budget.ts';
import { loadOutlook } from '../pipeline/score/outlook.ts';
import { PLUGINS } from '../settings/catalogue.ts';
import { iso, toDay } from '../util/time.ts';

const meterKeys = PLUGINS.flatMap(({ meter }) => meter?.key ?? []);

/** A number for each thing that a paid service counts, such as `posts`. */
export const ByMeter = z.object(Object.fromEntries(meterKeys.map((key) => [key, z.number()])));

type Spending = { dollars: number; [meterKey: string]: number };

export const Spending = z
  .object({
    dollars: z.number().describe('At list prices'),
    ...ByMeter.shape,
    scoredShare: z
      .number()
      .optional()
      .describe(
        'In `today`, with a paid scorer: the share of new posts that its budget now covers, from 0 to 1',
      ),
  })
  .catchall(z.number());

/** What has been used of each budget today and this month, in UTC. */
export async function loadSpending(
  context: Ledger & Pick<Context, 'scorerBudget'>,
  budgets: readonly Budget[],
): Promise<{ today: Spending; month: Spending }> {
  const { store, clock, scorerBudget } = context;
  const day = toDay(iso(clock()));
  const today: Spending = { dollars: 0 };
  const month: Spending = { dollars: 0 };
  for (const budget of budgets) {
    const days = await store.spending.all(spendingKey(budget, day.slice(0, 7)));
    const inMonth = [...days.values()].reduce((sum, spent) => sum + sumSpending(spent), 0);
    addUse(today, budget, sumSpending(days.get(spendingKey(budget, day))));
    addUse(month, budget, inMonth);
  }
  if (scorerBudget) {
    const { share } = await loadOutlook(context, scorerBudget);
    today.scoredShare = Number(share.toPrecision(3));
  }
  return { today, month };
}

function addUse(spending: Spending, { key, dollarsEach = 0 }: Budget, used: number): void {
  spending[key] = used;
  spending.dollars = Number((spending.dollars + used * dollarsEach).toFixed(3));
}
