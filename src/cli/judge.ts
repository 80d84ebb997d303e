import { createScorer, findScorerBudget } from '../app/plugins.ts';
import { createEntraCredential } from '../azure/credential.ts';
import type { Context } from '../domain/context.ts';
import type { Budget } from '../domain/ports/budget.ts';
import type { Scorer } from '../domain/ports/scorer.ts';
import { score } from '../pipeline/score/score.ts';
import type { Settings } from '../settings/types.ts';
import { withApp } from './session.ts';

/** How many of a file's texts to score at once. */
export const BATCH = 320;

/** The configured scorer, held to its budget, for texts that are not stored. */
export interface Judge extends Pick<Scorer, 'score' | 'cost' | 'estimate' | 'knowsTopics'> {
  /** Absent when the scorer is free. */
  budget?: Budget;
}

export async function withJudge(
  settings: Settings,
  work: (judge: Judge) => Promise<void>,
): Promise<void> {
  // Only a paid scorer needs the tables, for its budget.
  const budget = findScorerBudget(settings);
  if (budget) {
    return withApp((app) => work({ ...app.scorer, score: withinBudget(app), budget }), settings);
  }
  const deps = { credential: createEntraCredential(), clock: Date.now };
  return work(await createScorer(settings.scorer, deps));
}

function withinBudget(context: Context): Scorer['score'] {
  let manual = true;
  return async (texts) => {
    const scores = await score(context, texts, { claim: 'all', manual });
    scores.release();
    manual = false;
    return { ...scores, outcomes: texts.map(scores.getOutcome) };
  };
}
