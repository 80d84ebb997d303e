import type { Budget } from '../../domain/ports/budget.ts';
import type { Text } from '../../domain/ports/scorer.ts';
import { HOUR } from '../../util/time.ts';
import { type Ledger, loadSpentToday } from '../limits/budget.ts';
import {
  type Allowance,
  computeShare,
  countAvailable,
  countLeft,
  isThinning,
} from '../limits/scorer-budget.ts';
import { loadDemand } from './demand.ts';
import { forecastDemand } from './forecast.ts';

/** A post that arrives later than this is part of a catch-up, whose size nobody knows yet. */
const LATE = 2 * HOUR;

export interface Candidate {
  text: Text;
  /** The same for posts that one score serves. */
  textKey: string;
  cost: number;
  rank: number;
  writtenAt: number;
}

export interface Choice {
  chosen: Candidate[];
  cost: number;
}

/** Takes posts in the order of their ranks, for as long as the rest of the day can be given the same share. */
export function chooseEvenly(
  candidates: readonly Candidate[],
  allowance: Allowance,
  now: number,
): Choice {
  const { budget, pool, spent, forecast } = allowance;
  const left = countLeft(budget, spent);
  const available = countAvailable(budget, pool, spent);

  const chosen = new Set<Candidate>();
  let total = 0;
  const paidTexts = new Set<string>();
  for (const candidate of candidates.toSorted((a, b) => a.rank - b.rank)) {
    const isPaid = paidTexts.has(candidate.textKey);
    const share = computeShare(budget, left - total, forecast);
    // Unless there is budget to spare, a catch-up is left to the backlog, which sees the whole of it.
    const isLate = pool === 'new' && now - candidate.writtenAt > LATE;
    const isInShare = isLate ? share === 1 : candidate.rank < share;
    // While posts are thinned, a copy gets no free score: texts that are often copied would count too much.
    const isFree = isPaid && forecast.units === 0;
    const cost = isPaid ? 0 : candidate.cost;
    if (!(isInShare || isFree) || total + cost > available) continue;
    chosen.add(candidate);
    total += cost;
    paidTexts.add(candidate.textKey);
  }
  return { chosen: candidates.filter((candidate) => chosen.has(candidate)), cost: total };
}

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
