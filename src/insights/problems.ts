import { recordsAvailable, spendingKey } from '../pipeline/budget.ts';
import type { Context } from '../pipeline/context.ts';
import { cursorKey } from '../pipeline/poll.ts';
import type { SourceName } from '../pipeline/post.ts';
import type { Problem } from '../pipeline/problem.ts';
import { outOfBudget } from '../pipeline/score.ts';
import type { Cursor } from '../pipeline/store.ts';
import { dayOf, iso, MINUTE } from '../pipeline/time.ts';
import { nextRun } from '../settings/schedule.ts';

export interface OpenProblem extends Problem {
  /** Absent when it concerns every topic. */
  topic?: string;
  source?: SourceName;
  since?: string;
}

// Longer than any poll runs.
const GRACE = 10 * MINUTE;

/** What held each topic's last poll up, or that polls have stopped. */
export function pollProblems(
  { sources, clock }: Context,
  cursors: Map<string, Cursor>,
  schedule: string,
): OpenProblem[] {
  return sources.flatMap((source) => {
    const { lastPoll, lastGoodPoll, firstPoll, problem, lease } = cursors.get(cursorKey(source)) ?? {};
    const polling = (lease?.until ?? 0) > clock();
    const overdue = lastPoll && !polling && nextRun(schedule, Date.parse(lastPoll)) + GRACE < clock();
    return [...(problem ? [problem] : []), ...(overdue ? [stopped(lastPoll)] : [])].map((one) => ({
      ...one,
      topic: source.topic,
      source: source.name,
      since: lastGoodPoll ?? firstPoll,
    }));
  });
}

const stopped = (lastPoll: string): Problem => ({
  code: 'poll-stopped',
  message: `Nothing has polled since ${lastPoll}.`,
  cure: 'Run `moodwire start`, or restart the function app. It catches up on the last seven days.',
});

/** What keeps published posts from being read, or waiting posts from being scored. */
export async function scoringProblems(context: Context, anyWaiting: boolean): Promise<OpenProblem[]> {
  const { store, scorer, hub, clock, dailyRecords } = context;
  const troubles = await store.troubles.all();
  const ofScorer = troubles.get(scorer.name);
  const scorerIsHeld = anyWaiting && ofScorer?.account === scorer.account;
  const current = [hub && troubles.get('hub'), scorerIsHeld ? ofScorer : undefined];
  const problems = current.flatMap((one) => (one?.problem ? [{ ...one.problem, since: one.since }] : []));
  if (!anyWaiting || !scorer.cost) return problems;

  const spent = await store.spending.get(spendingKey('records', dayOf(iso(clock()))));
  return recordsAvailable(dailyRecords, 'backlog', spent) > 0 ? problems : [...problems, outOfBudget(context)];
}
