import type { Budget } from '../../domain/ports/budget.ts';
import type { Problem } from '../../domain/problem.ts';
import { DAY, floorTo, iso } from '../../util/time.ts';
import { getSpentBy, type Spent, sumSpending } from './budget.ts';

/** Who draws on the scorer's budget. The names are stored. */
export type BudgetPool = 'new' | 'backlog';

/** What the posts still to come in this UTC day will cost. */
export interface Forecast {
  units: number;
  /** It rests on less than an hour of posts. */
  isTentative: boolean;
}

/** All that decides how much one pool may spend now. */
export interface Allowance {
  budget: Budget;
  pool: BudgetPool;
  spent: Spent;
  forecast: Forecast;
}

export const countLeft = ({ daily }: Budget, spent: Spent): number => daily - sumSpending(spent);

/** The backlog gets half of a day's budget at most, which leaves the other half for new posts. */
export function countAvailable(budget: Budget, pool: BudgetPool, spent: Spent): number {
  const left = countLeft(budget, spent);
  if (pool === 'new') return left;
  return Math.min(left, Math.ceil(budget.daily / 2) - getSpentBy(spent, pool));
}

/** The share of posts, from 0 to 1, at which what is `left` lasts the day. */
export function computeShare({ daily }: Budget, left: number, forecast: Forecast): number {
  if (left <= 0) return 0;
  if (forecast.units === 0 || (forecast.isTentative && left > daily / 2)) return 1;
  // The last unit is kept, so that a budget that went as planned is never reported as spent.
  return Math.min(1, (left - 1) / forecast.units);
}

/** Whether posts go unscored by plan, and not because the budget is spent. */
export const isThinning = (budget: Budget, left: number, forecast: Forecast): boolean =>
  left > 0 && computeShare(budget, left, forecast) < 1;

/** Why a post waits, when nothing is wrong. */
export const explainThinning = ({ setting, daily }: Budget): string =>
  `${setting} (${daily}) covers an even share of the posts, and this one is not in it.`;

export const describeSpentBudget = (budget: Budget, now: number): Problem => ({
  code: budget.problemCode,
  kind: 'budget',
  needsAction: true,
  message: `${budget.setting} (${budget.daily}) allows no more today.`,
  cure: 'Waiting posts are scored after midnight UTC. To keep up, raise it, or set SCORER=embedded.',
  deferred: true,
  holdUntil: iso(floorTo(DAY, now) + DAY),
});
