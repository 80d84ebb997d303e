import type { Text } from '../../domain/ports/scorer.ts';
import { HOUR } from '../../util/time.ts';
import {
  type Allowance,
  computeShare,
  countAvailable,
  countLeft,
} from '../limits/scorer-budget.ts';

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
