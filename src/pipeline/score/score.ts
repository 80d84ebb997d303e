import type { Context, Run } from '../../domain/context.ts';
import { normalizeLanguage } from '../../domain/language.ts';
import type { Outcome, Text } from '../../domain/ports/scorer.ts';
import type { Problem } from '../../domain/problem.ts';
import { DAY, floorTo, iso } from '../../util/time.ts';
import { reserveRecords } from '../limits/budget.ts';
import { isBackingOff, loadHealth, recordHealth } from '../limits/service-health.ts';

export interface ScoreOptions extends Pick<Run, 'manual'> {
  spender: 'new' | 'backlog';
}

export interface Scores {
  outcomeOf(text: Text): Outcome;
  billed: number;
  /** Why some texts were left for later. */
  problem?: Problem;
  /** Call once the outcomes are stored. Until then, scoring the same texts again is free. */
  release(): void;
}

const identifyText = ({ text, language = '' }: Text): string => `${language} ${text}`;

/** Scores each distinct text once, within the budget. What cannot be scored now gets an outcome that says so. */
export async function score(
  context: Context,
  texts: readonly Text[],
  options: ScoreOptions,
): Promise<Scores> {
  const paid = context.paidButUnsaved.outcomes;
  const distinct = new Map(texts.map((text) => [identifyText(text), text]));
  const outcomes = new Map([...distinct.keys()].map((key) => [key, paid.get(key)]));
  const wanted = [...distinct].flatMap(([key, text]) => (outcomes.get(key) ? [] : [text]));

  const ask = async (batch: readonly Text[]): Promise<Pick<Scores, 'billed' | 'problem'>> => {
    const scoring = await context.scorer.score(batch);
    batch.forEach((text, index) => {
      const outcome = scoring.outcomes[index];
      outcomes.set(identifyText(text), outcome);
      if (outcome && (outcome.status === 'scored' || outcome.retry === 'never'))
        paid.set(identifyText(text), outcome);
    });
    return scoring;
  };
  const { billed, problem } =
    wanted.length === 0 ? { billed: 0 } : await scoreWithinBudget(context, wanted, options, ask);

  return {
    billed,
    problem,
    outcomeOf: (text) =>
      outcomes.get(identifyText(text)) ?? {
        status: 'unscored',
        retry: 'later',
        reason: problem?.message ?? 'The scorer gave no answer.',
        language: normalizeLanguage(text.language),
      },
    release() {
      for (const key of distinct.keys()) paid.delete(key);
    },
  };
}

/** Asks about as many of the texts, from the front, as the scorer's state and the budget allow. */
async function scoreWithinBudget(
  context: Context,
  texts: readonly Text[],
  options: ScoreOptions,
  ask: (texts: readonly Text[]) => Promise<Pick<Scores, 'billed' | 'problem'>>,
): Promise<Pick<Scores, 'billed' | 'problem'>> {
  const { scorer } = context;
  if (!scorer.cost) return ask(texts);

  const trouble = await loadHealth(context, scorer);
  if (trouble && isBackingOff(context, trouble, options)) return { billed: 0, problem: trouble };

  const costs = texts.map(scorer.cost);
  const grant = await reserveRecords(
    context,
    options.spender,
    costs.reduce((sum, cost) => sum + cost, 0),
  );
  let left = grant.amount;
  const affordable = texts.filter((_, index) => {
    const cost = costs[index] ?? 0;
    if (cost > left) return false;
    left -= cost;
    return true;
  });

  const { billed, problem } = await ask(affordable);
  await grant.settle(billed);
  if (problem || (trouble && billed > 0)) await recordHealth(context, scorer, problem);
  return {
    billed,
    problem: problem ?? (affordable.length < texts.length ? outOfBudget(context) : undefined),
  };
}

export function outOfBudget({ dailyRecords, clock }: Context): Problem {
  return {
    code: 'language-budget',
    message: `LANGUAGE_DAILY_RECORDS (${dailyRecords}) allows no more today.`,
    cure: 'Waiting posts are scored after midnight UTC. To keep up, raise it, or set SCORER=embedded.',
    deferred: true,
    holdUntil: iso(floorTo(DAY, clock()) + DAY),
  };
}
