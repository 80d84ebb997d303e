import type { Context } from '../domain/context.ts';
import { cursorKey } from '../domain/ports/source.ts';
import type { Job, PollState } from '../domain/ports/store.ts';
import type { SourceName } from '../domain/post.ts';
import type { Problem } from '../domain/problem.ts';
import { isFlooded, WHOLE_POSTS_A_DAY } from '../pipeline/ingest/flood.ts';
import {
  type BudgetPool,
  countAvailable,
  describeSpentBudget,
} from '../pipeline/limits/scorer-budget.ts';
import { loadHealthRecord, type Service } from '../pipeline/limits/service-health.ts';
import { loadOutlook } from '../pipeline/score/outlook.ts';
import { failureKey } from '../pipeline/upkeep.ts';
import { nextRun } from '../settings/schedule.ts';
import { MINUTE } from '../util/time.ts';
import { formatNumber } from '../util/wording.ts';

export interface OpenProblem extends Problem {
  /** Absent when it concerns every topic. */
  topic?: string;
  source?: SourceName;
  since?: string;
}

// Longer than any poll runs.
const GRACE = 10 * MINUTE;

/** What held each topic's last poll up and, given their schedule, that polls have stopped. */
export function listPollProblems(
  { sources, clock }: Context,
  cursors: Map<string, PollState>,
  schedule?: string,
): OpenProblem[] {
  return sources.flatMap((source) => {
    const { lastPoll, lastGoodPoll, firstPoll, problem, lease } =
      cursors.get(cursorKey(source)) ?? {};
    const problems = problem ? [problem] : [];
    const isPolling = (lease?.until ?? 0) > clock();
    if (schedule && lastPoll && !isPolling) {
      const due = nextRun(schedule, Date.parse(lastPoll));
      if (due + GRACE < clock()) problems.push(describeStop(lastPoll));
    }
    const where = { topic: source.topic, source: source.name, since: lastGoodPoll ?? firstPoll };
    return problems.map((one) => ({ ...one, ...where }));
  });
}

const describeStop = (lastPoll: string): Problem => ({
  code: 'poll-stopped',
  message: `Nothing has polled since ${lastPoll}.`,
  cure: 'Run `moodwire start`, or restart the function app. It catches up, on X as far as seven days back.',
});

/** What was last wrong with a service, unless its credentials have changed since. */
export async function loadServiceProblems(
  context: Context,
  service: Service,
): Promise<OpenProblem[]> {
  const { problem, since } = await loadHealthRecord(context, service);
  return problem ? [{ ...problem, since }] : [];
}

/** What keeps published posts from being read, or waiting posts from being scored. */
export async function loadScoringProblems(
  context: Context,
  waiting: boolean,
  pool: BudgetPool,
): Promise<OpenProblem[]> {
  const { scorer, scorerBudget: budget, hub, clock } = context;
  const problems = hub
    ? await loadServiceProblems(context, { name: 'hub', account: hub.stream })
    : [];
  if (!waiting) return problems;

  problems.push(...(await loadServiceProblems(context, scorer)));
  if (!budget) return problems;

  const { spent, isThinning } = await loadOutlook(context, budget);
  if (!isThinning && countAvailable(budget, pool, spent) <= 0) {
    problems.push(describeSpentBudget(budget, clock()));
  }
  return problems;
}

/** What upkeep's tasks have reported, or have failed with. */
export function listTaskProblems(
  { tasks }: Context,
  jobs: ReadonlyMap<string, Job>,
): OpenProblem[] {
  return tasks.flatMap((task) =>
    [task.name, failureKey(task)].flatMap((key) => {
      const problem = jobs.get(key)?.problem;
      return problem ? { ...problem, source: task.source } : [];
    }),
  );
}

/** Floods are for `status` alone. Their posts are still counted, so nothing is blind. */
export function listFloods(
  { sources, clock }: Context,
  cursors: Map<string, PollState>,
): OpenProblem[] {
  return sources.flatMap((source) => {
    const { intake } = cursors.get(cursorKey(source)) ?? {};
    if (!intake || !isFlooded(intake, clock())) return [];
    return {
      code: 'flood-limit',
      topic: source.topic,
      source: source.name,
      message: `It has passed the limit of ${formatNumber(WHOLE_POSTS_A_DAY)} posts a day from ${source.name}. The rest are counted, and only a sample of them is stored.`,
      cure: 'Its keywords may be too common. Use rarer words or phrases, or leave posts out with "exclude".',
      deferred: true,
    };
  });
}
