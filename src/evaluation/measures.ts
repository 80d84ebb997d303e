import { findWilsonInterval } from '../domain/estimate.ts';
import type { Outcome } from '../domain/ports/scorer.ts';
import { LABELS, type Label } from './labels.ts';

export type Answer = Label | 'unscored';

export interface Verdict {
  label: Label;
  answer: Answer;
}

/** A share, with its 95% interval. */
export interface Measure {
  share: number;
  low: number;
  high: number;
}

export function toAnswer(outcome: Outcome): Answer {
  if (outcome.status === 'unscored') return 'unscored';
  return outcome.relevant === false ? 'irrelevant' : outcome.sentiment;
}

/** The share of the verdicts that are right. There must be one at least. */
export function measureAccuracy(verdicts: readonly Verdict[]): Measure {
  const share = verdicts.filter(({ label, answer }) => label === answer).length / verdicts.length;
  return { share, ...findWilsonInterval(share, verdicts.length) };
}

/** The mean recall of the labels that occur. Its interval joins their Wilson intervals, by the MOVER method. */
export function measureMacroRecall(verdicts: readonly Verdict[]): Measure {
  const recalls = LABELS.map((label) => verdicts.filter((verdict) => verdict.label === label))
    .filter((ofLabel) => ofLabel.length > 0)
    .map(measureAccuracy);
  const mean = recalls.reduce((sum, { share }) => sum + share, 0) / recalls.length;
  const measureMargin = (bound: 'low' | 'high'): number =>
    Math.hypot(...recalls.map((recall) => recall[bound] - recall.share)) / recalls.length;
  return { share: mean, low: mean - measureMargin('low'), high: mean + measureMargin('high') };
}

/** As the dashboard counts: a sentiment's share is of the relevant posts. None if there are no such posts. */
export function measureShare(answers: readonly Answer[], label: Label): number | undefined {
  const among = label === 'irrelevant' ? answers : answers.filter((one) => one !== 'irrelevant');
  if (among.length === 0) return undefined;
  return among.filter((answer) => answer === label).length / among.length;
}
