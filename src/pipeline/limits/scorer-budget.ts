import type { Budget } from '../../domain/ports/budget.ts';
import type { Problem } from '../../domain/problem.ts';
import { DAY, floorTo, iso } from '../../util/time.ts';
import { getSpentBy, type Spent, sumSpending } from './budget.ts';

/** Who draws on the scorer's budget. The names are stored. */
export type BudgetPool = 'new' | 'backlog';

/** The backlog gets half of a day's budget at most, which leaves the other half for new posts. */
export function countAvailable({ daily }: Budget, pool: BudgetPool, spent: Spent): number {
  const left = daily - sumSpending(spent);
  if (pool === 'new') return left;
  return Math.min(left, Math.ceil(daily / 2) - getSpentBy(spent, pool));
}

export const describeSpentBudget = (budget: Budget, now: number): Problem => ({
  code: budget.problemCode,
  kind: 'budget',
  needsAction: true,
  message: `${budget.setting} (${budget.daily}) allows no more today.`,
  cure: 'Waiting posts are scored after midnight UTC. To keep up, raise it, or set SCORER=embedded.',
  deferred: true,
  holdUntil: iso(floorTo(DAY, now) + DAY),
});
