import type { Context, Run } from '../../domain/context.ts';
import { normalizeLanguage } from '../../domain/language.ts';
import type { Outcome, Scoring, Text } from '../../domain/ports/scorer.ts';
import type { Problem } from '../../domain/problem.ts';
import { reserve } from '../limits/budget.ts';
import { type BudgetPool, countAvailable, describeSpentBudget } from '../limits/scorer-budget.ts';
import { isBackingOff, loadHealth, recordHealth } from '../limits/service-health.ts';

export interface ScoreOptions extends Pick<Run, 'manual'> {
  pool: BudgetPool;
}

export interface Scores {
  getOutcome(text: Text): Outcome;
  billed: number;
  /** Why some texts were left for later. */
  problem?: Problem;
  /** Call once the outcomes are stored. Until then, scoring the same texts again is free. */
  release(): void;
}

/** The scorer's answer about the texts that it was asked about, which may be none. */
interface Answer extends Scoring {
  asked: readonly Text[];
}

const NOT_ASKED: Answer = { asked: [], outcomes: [], billed: 0 };

/** Scores each distinct text once, within the budget. What cannot be scored now gets an outcome that says so. */
export async function score(
  context: Context,
  texts: readonly Text[],
  options: ScoreOptions,
): Promise<Scores> {
  const identify = ({ text, language = '', topic = '' }: Text): string =>
    `${context.scorer.knowsTopics ? topic : ''} ${language} ${text}`;
  const distinct = new Map(texts.map((text) => [identify(text), text]));
  const paid = context.paidButUnsaved.outcomes;
  const outcomes = new Map([...distinct.keys()].map((key) => [key, paid.get(key)]));
  const wanted = [...distinct.values()].filter((text) => !outcomes.get(identify(text)));

  const keep = ({ asked, outcomes: answers }: Answer): void => {
    for (const [index, text] of asked.entries()) {
      const outcome = answers[index];
      outcomes.set(identify(text), outcome);
      if (outcome && isFinal(outcome)) paid.set(identify(text), outcome);
    }
  };
  const { billed, problem } = await askUnlessHeld(context, wanted, options, keep);

  return {
    billed,
    problem,
    getOutcome: (text) => outcomes.get(identify(text)) ?? leaveForLater(text, problem),
    release() {
      for (const key of distinct.keys()) paid.delete(key);
    },
  };
}

const isFinal = (outcome: Outcome): boolean =>
  outcome.status === 'scored' || outcome.retry === 'never';

const leaveForLater = ({ language }: Text, problem?: Problem): Outcome => ({
  status: 'unscored',
  retry: 'later',
  reason: problem?.message ?? 'The scorer gave no answer.',
  language: normalizeLanguage(language),
});

/** `keep` gets the answer before anything is written, so that a storage outage cannot lose it. */
async function askUnlessHeld(
  context: Context,
  texts: readonly Text[],
  options: ScoreOptions,
  keep: (answer: Answer) => void,
): Promise<Answer> {
  if (texts.length === 0) return NOT_ASKED;
  const { scorer, scorerBudget, clock } = context;
  const earlierProblem = await loadHealth(context, scorer);
  if (earlierProblem && isBackingOff(context, earlierProblem, options)) {
    return { ...NOT_ASKED, problem: earlierProblem };
  }

  const answer = await askWithinBudget(context, texts, options.pool);
  keep(answer);
  const hasRecovered = earlierProblem && answer.outcomes.some(({ status }) => status === 'scored');
  if (answer.problem || hasRecovered) await recordHealth(context, scorer, answer.problem);

  if (answer.problem || !scorerBudget || answer.asked.length === texts.length) return answer;
  return { ...answer, problem: describeSpentBudget(scorerBudget, clock()) };
}

/** Asks about as many of the texts, from the front, as the budget allows. */
async function askWithinBudget(
  context: Context,
  texts: readonly Text[],
  pool: BudgetPool,
): Promise<Answer> {
  const { scorer, scorerBudget: budget } = context;
  if (!budget || !scorer.cost) return { asked: texts, ...(await scorer.score(texts)) };

  const costs = texts.map(scorer.cost);
  const total = costs.reduce((sum, cost) => sum + cost, 0);
  const grant = await reserve(context, budget, pool, (spent) =>
    Math.min(total, countAvailable(budget, pool, spent)),
  );
  const asked: Text[] = [];
  let left = grant.amount;
  for (const [index, text] of texts.entries()) {
    const cost = costs[index] ?? 0;
    if (cost > left) continue;
    asked.push(text);
    left -= cost;
  }

  const scoring = await scorer.score(asked);
  await grant.settle(scoring.billed);
  return { asked, ...scoring };
}
