import type { Budget } from '../../domain/ports/budget.ts';
import { type Ledger, loadSpentToday } from '../limits/budget.ts';
import { type Allowance, computeShare, countLeft, isThinning } from '../limits/scorer-budget.ts';
import { loadDemand } from './demand.ts';
import { forecastDemand } from './forecast.ts';

/** How the scorer's budget stands now. */
export interface Outlook extends Pick<Allowance, 'spent'> {
  /** The share of new posts that is scored, from 0 to 1. */
  share: number;
  /** Some posts are scored and some are not, by plan. */
  isThinning: boolean;
}

export async function loadOutlook(ledger: Ledger, budget: Budget): Promise<Outlook> {
  const [spent, demand] = await Promise.all([
    loadSpentToday(ledger, budget),
    loadDemand(ledger, budget),
  ]);
  const left = countLeft(budget, spent);
  const forecast = forecastDemand(demand, ledger.clock());
  return {
    spent,
    share: computeShare(budget, left, forecast),
    isThinning: isThinning(budget, left, forecast),
  };
}
