import type { Context, Run } from '../../domain/context.ts';
import { normalizeLanguage } from '../../domain/language.ts';
import type { Budget } from '../../domain/ports/budget.ts';
import type { Outcome, Scoring, ScoringTerms, Text } from '../../domain/ports/scorer.ts';
import type { Post } from '../../domain/post.ts';
import type { Problem } from '../../domain/problem.ts';
import { rankPost } from '../../domain/rank.ts';
import { reserve } from '../limits/budget.ts';
import {
  type BudgetPool,
  countLeft,
  describeSpentBudget,
  explainThinning,
  isThinning,
} from '../limits/scorer-budget.ts';
import { isBackingOff, loadHealth, recordHealth } from '../limits/service-health.ts';
import { type Demand, loadDemand, NO_DEMAND, recordBilling, recordDemand } from './demand.ts';
import { openFilteredTexts } from './filtered.ts';
import { forecastDemand } from './forecast.ts';
import { openPurse } from './purse.ts';
import { type Candidate, type Choice, chooseEvenly } from './thin.ts';

/** `new` posts and the `backlog` leave enough for the rest of the day. `all` may take whatever is left. */
export type Claim = BudgetPool | 'all';

export interface ScoreOptions extends Pick<Run, 'manual'> {
  claim: Claim;
  /** Once aborted, a slow scorer leaves the rest for later. */
  stop?: AbortSignal;
}

export interface Scores {
  /** Takes one of the very objects that were given to `score`. */
  getOutcome(text: Text): Outcome;
  billed: number;
  /** Why some texts were left for later, unless they were only thinned. */
  problem?: Problem;
  /** Call once the outcomes are stored. Until then, scoring the same texts again is free. */
  release(): void;
}

/** The scorer's answer about the texts that were chosen, which may be none. */
interface Answer extends Omit<Scoring, 'outcomes'> {
  answered: { candidate: Candidate; outcome?: Outcome }[];
  /** Why the others were not chosen. */
  leftOut?: string;
  /** The budget has no room for the others. */
  spentBudget?: Problem;
  /** Less was billed than booked. */
  hasRefund?: boolean;
}

interface Plan {
  budget: Budget;
  demand: Demand;
  claim: Claim;
  terms: ScoringTerms;
}

const NOT_ASKED: Answer = { answered: [], billed: 0 };

/** Scores each distinct text once, within the budget. What is not scored now gets an outcome that says so. */
export async function score(
  context: Context,
  texts: readonly (Post | Text)[],
  options: ScoreOptions,
): Promise<Scores> {
  const candidates = texts.map((text) => toCandidate(context, text));
  const paid = context.paidButUnsaved.outcomes;
  const outcomes = new Map(candidates.map(({ text, textKey }) => [text, paid.get(textKey)]));
  const wanted = candidates.filter(({ textKey }) => !paid.has(textKey));

  const keep = ({ answered }: Answer): void => {
    for (const { candidate, outcome } of answered) {
      outcomes.set(candidate.text, outcome);
      if (outcome && isFinal(outcome)) paid.set(candidate.textKey, outcome);
    }
  };
  const answer = await askUnlessHeld(context, wanted, options, keep);
  const problem = answer.problem ?? answer.spentBudget;
  const reason = problem?.message ?? answer.leftOut ?? 'The scorer gave no answer.';

  return {
    billed: answer.billed,
    problem,
    getOutcome(text) {
      const outcome = outcomes.get(text);
      const lackedBudget = outcome && isPutOff(outcome) && answer.spentBudget && !answer.problem;
      return outcome && !lackedBudget ? outcome : leaveForLater(text, reason);
    },
    release() {
      for (const { textKey } of candidates) paid.delete(textKey);
    },
  };
}

function toCandidate({ scorer, clock }: Context, text: Post | Text): Candidate {
  const isPost = 'id' in text;
  return {
    text,
    textKey: `${scorer.knowsTopics ? text.topic : ''} ${text.language ?? ''} ${text.text}`,
    cost: scorer.cost?.(text) ?? 0,
    // Bare texts all rank alike, and so are taken from the front.
    rank: isPost ? rankPost(text) : 0,
    writtenAt: isPost ? Date.parse(text.createdAt) : clock(),
  };
}

const isFinal = (outcome: Outcome): boolean =>
  outcome.status === 'scored' || outcome.retry === 'never';

const isPutOff = (outcome: Outcome): boolean =>
  outcome.status === 'unscored' && outcome.retry === 'later';

const leaveForLater = ({ language }: Text, reason: string): Outcome => ({
  status: 'unscored',
  retry: 'later',
  reason,
  language: normalizeLanguage(language),
});

const keepDistinctTexts = (candidates: readonly Candidate[]): Candidate[] => [
  ...new Map(candidates.map((candidate) => [candidate.textKey, candidate])).values(),
];

/** `keep` gets the answer before anything is written, so that a storage outage cannot lose it. */
async function askUnlessHeld(
  context: Context,
  candidates: readonly Candidate[],
  options: ScoreOptions,
  keep: (answer: Answer) => void,
): Promise<Answer> {
  if (candidates.length === 0) return NOT_ASKED;
  const { scorer } = context;
  const budget = scorer.cost && context.scorerBudget;
  const [earlierProblem, demand] = await Promise.all([
    loadHealth(context, scorer),
    // Also while the scorer is down, or tomorrow's forecast would take these hours for quiet ones.
    budget ? trackDemand(context, budget, candidates, options.claim) : NO_DEMAND,
  ]);
  if (earlierProblem && isBackingOff(context, earlierProblem, options)) {
    return { ...NOT_ASKED, problem: earlierProblem };
  }

  const { claim, stop } = options;
  const terms = { stop, isUrgent: claim === 'new', filtered: openFilteredTexts(context) };
  const answer = budget
    ? await askInRounds(context, candidates, { budget, demand, claim, terms }, keep)
    : await ask(context, candidates, terms);
  keep(answer);
  const hasRecovered =
    earlierProblem && answer.answered.some(({ outcome }) => outcome?.status === 'scored');
  if (answer.problem || hasRecovered) await recordHealth(context, scorer, answer.problem);
  return answer;
}

/** The demand for which this claim must leave room. Only new posts add to it. */
async function trackDemand(
  context: Context,
  budget: Budget,
  candidates: readonly Candidate[],
  claim: Claim,
): Promise<Demand> {
  if (claim === 'all') return NO_DEMAND;
  if (claim === 'backlog') return loadDemand(context, budget);
  return recordDemand(context, budget, keepDistinctTexts(candidates));
}

/** Texts are booked at the most that they can cost, so what one round hands back may pay for another. */
async function askInRounds(
  context: Context,
  candidates: readonly Candidate[],
  plan: Plan,
  keep: (answer: Answer) => void,
): Promise<Answer> {
  const first = await askWithinBudget(context, candidates, plan);
  const ended = first.answered.filter(({ outcome }) => outcome && !isPutOff(outcome));
  const isShortOfBudget = first.leftOut !== undefined || first.spentBudget !== undefined;
  if (!isShortOfBudget || !first.hasRefund || first.problem || ended.length === 0) return first;

  keep(first);
  const done = new Set(ended.map(({ candidate }) => candidate));
  const rest = candidates.filter((candidate) => !done.has(candidate));
  const next = await askInRounds(context, rest, plan, keep);
  return { ...next, answered: [...ended, ...next.answered], billed: first.billed + next.billed };
}

/** Asks about an even share of the posts, which is all of them if the budget allows. */
async function askWithinBudget(
  context: Context,
  candidates: readonly Candidate[],
  { budget, demand, claim, terms }: Plan,
): Promise<Answer> {
  const now = context.clock();
  const forecast = forecastDemand(demand, now);
  const pool = claim === 'all' ? 'new' : claim;
  let choice: Choice = { chosen: [], cost: 0 };
  let left = 0;
  const grant = await reserve(context, budget, pool, (spent) => {
    choice = chooseEvenly(candidates, { budget, pool, spent, forecast }, now);
    left = countLeft(budget, spent) - choice.cost;
    return Math.ceil(choice.cost);
  });

  const purse = openPurse(context, budget, pool, grant);
  const asked = await ask(context, choice.chosen, { ...terms, purse });
  await purse.close(asked.billed);
  const answer = { ...asked, hasRefund: asked.billed < grant.amount };
  const billing = { booked: grant.amount, billed: answer.billed };
  const isBillingTracked = demand.billing || billing.billed !== billing.booked;
  if (isBillingTracked && billing.billed > 0 && !answer.problem)
    await recordBilling(context, budget, billing);

  const isCutShort =
    purse.hasRunOut && answer.answered.some(({ outcome }) => outcome && isPutOff(outcome));
  if (isCutShort) return { ...answer, spentBudget: describeSpentBudget(budget, now) };
  if (choice.chosen.length === candidates.length) return answer;
  if (isThinning(budget, left, forecast)) return { ...answer, leftOut: explainThinning(budget) };
  return { ...answer, spentBudget: describeSpentBudget(budget, now) };
}

async function ask(
  { scorer }: Context,
  candidates: readonly Candidate[],
  terms: ScoringTerms,
): Promise<Answer> {
  if (candidates.length === 0) return NOT_ASKED;
  const distinct = keepDistinctTexts(candidates);
  const texts = distinct.map(({ text }) => text);
  const { outcomes, billed, problem } = await scorer.score(texts, terms);
  const byText = new Map(distinct.map(({ textKey }, index) => [textKey, outcomes[index]]));
  const answered = candidates.map((candidate) => ({
    candidate,
    outcome: byText.get(candidate.textKey),
  }));
  return { answered, billed, problem };
}
