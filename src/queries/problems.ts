import type { Context } from '../domain/context.ts';
import type { PollState } from '../domain/ports/store.ts';
import type { SourceName } from '../domain/post.ts';
import type { Problem } from '../domain/problem.ts';
import { cursorKey } from '../pipeline/ingest/poll.ts';
import { recordsAvailable, spendingKey } from '../pipeline/limits/budget.ts';
import type { Service } from '../pipeline/limits/service-health.ts';
import { outOfBudget } from '../pipeline/score/score.ts';
import { nextRun } from '../settings/schedule.ts';
import { iso, MINUTE, toDay } from '../util/time.ts';

export interface OpenProblem extends Problem {
  /** Absent when it concerns every topic. */
  topic?: string;
  source?: SourceName;
  since?: string;
}

// Longer than any poll runs.
const GRACE = 10 * MINUTE;

/** What held each topic's last poll up and, given their schedule, that polls have stopped. */
export function pollProblems(
  { sources, clock }: Context,
  cursors: Map<string, PollState>,
  schedule?: string,
): OpenProblem[] {
  return sources.flatMap((source) => {
    const { lastPoll, lastGoodPoll, firstPoll, problem, lease } =
      cursors.get(cursorKey(source)) ?? {};
    const polling = (lease?.until ?? 0) > clock();
    const overdue =
      schedule && lastPoll && !polling && nextRun(schedule, Date.parse(lastPoll)) + GRACE < clock();
    const where = { topic: source.topic, source: source.name, since: lastGoodPoll ?? firstPoll };
    return [...(problem ? [problem] : []), ...(overdue ? [stopped(lastPoll)] : [])].map((one) => ({
      ...one,
      ...where,
    }));
  });
}

const stopped = (lastPoll: string): Problem => ({
  code: 'poll-stopped',
  message: `Nothing has polled since ${lastPoll}.`,
  cure: 'Run `moodwire start`, or restart the function app. It catches up, on X as far as seven days back.',
});

/** What was last wrong with a service, unless its credentials have changed since. */
export async function problemsWith({ store }: Context, service: Service): Promise<OpenProblem[]> {
  const { problem, account, since } = (await store.health.get(service.name)) ?? {};
  return problem && account === service.account ? [{ ...problem, since }] : [];
}

/** What keeps published posts from being read, or waiting posts from being scored. */
export async function scoringProblems(
  context: Context,
  waiting: boolean,
  spender: 'new' | 'backlog',
): Promise<OpenProblem[]> {
  const { store, scorer, hub, clock, dailyRecords } = context;
  const { problem, since } = (hub && (await store.health.get('hub'))) ?? {};
  const ofHub = problem ? [{ ...problem, since }] : [];
  if (!scorer.cost || !waiting) return ofHub;

  const spent = await store.spending.get(spendingKey('records', toDay(iso(clock()))));
  const ofBudget = recordsAvailable(dailyRecords, spender, spent) > 0 ? [] : [outOfBudget(context)];
  return [...ofHub, ...(await problemsWith(context, scorer)), ...ofBudget];
}

export async function complianceProblems({ store, sources }: Context): Promise<OpenProblem[]> {
  const job = sources.some(({ name }) => name === 'twitter')
    ? await store.jobs.get('compliance')
    : undefined;
  return job?.problem ? [{ ...job.problem, source: 'twitter' }] : [];
}
