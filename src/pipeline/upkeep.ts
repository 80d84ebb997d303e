import { once } from 'node:events';
import type { Context, Run, UpkeepState, UpkeepTask } from '../domain/context.ts';
import { getMessage, type Problem, quoteService } from '../domain/problem.ts';
import { attemptEach } from '../util/attempt.ts';
import { SECOND } from '../util/time.ts';
import { recount } from './rollups/recount.ts';
import { scoreBacklog } from './score/backlog.ts';

/** How long a backlog may hold up the rollups and alerts. */
const BACKLOG_TIME = 40 * SECOND;

/** The key of the job that records a task's last failure. */
export const failureKey = (task: UpkeepTask): string => `failed_${task.name}`;

/**
 * The work that no new post sets off. Safe to run at any time, in any number of processes.
 * Returns why posts are still waiting for a score, if any are.
 */
export async function upkeep(
  context: Context,
  run: Run,
  backlogTime = BACKLOG_TIME,
): Promise<Problem | undefined> {
  if (await context.store.backlog.isEmpty()) {
    await recountAndRunTasks(context, run, false);
    return undefined;
  }

  // Someone who runs a command wants the whole backlog scored, and the counts after it.
  const timeUp = new AbortController();
  const timer = run.manual ? undefined : setTimeout(() => timeUp.abort(), backlogTime);
  const stop = AbortSignal.any([run.stop, timeUp.signal]);
  const scoring = scoreBacklog(context, { ...run, stop }, 'backlog');
  try {
    // A slow scorer may still be at its last batch while the rest goes on.
    await Promise.race([scoring, once(timeUp.signal, 'abort')]);
    await recountAndRunTasks(context, run, true);
  } finally {
    clearTimeout(timer);
    await scoring.catch(() => {});
  }
  return (await scoring).problem;
}

async function recountAndRunTasks(context: Context, run: Run, waiting: boolean): Promise<void> {
  const recounted = await recount(context, run);
  const state = { waiting, recounted, jobs: await context.store.jobs.all() };
  const unfinished = new Set(context.tasks.filter((task) => task.needsEveryRecount));
  try {
    await attemptEach(context.tasks, async (task) => {
      await runTask(context, run, state, task);
      unfinished.delete(task);
    });
  } finally {
    // Marks that stay are recounted at every run, so no other task's failure may keep them.
    if (unfinished.size === 0) await context.store.dirtyHours.remove(recounted);
  }
}

/** Keeps a record of a failure for `status`, until the task next succeeds. */
async function runTask(
  context: Context,
  run: Run,
  state: UpkeepState,
  task: UpkeepTask,
): Promise<void> {
  const { jobs } = context.store;
  const key = failureKey(task);
  try {
    await task.run(context, run, state);
  } catch (error) {
    await jobs.update(key, () => ({ problem: describeFailure(task, error) }));
    throw error;
  }
  if (state.jobs.get(key)?.problem) await jobs.update(key, () => ({}));
}

const describeFailure = ({ name }: UpkeepTask, error: unknown): Problem => ({
  code: 'upkeep-failed',
  message: `Upkeep's task "${name}" failed: ${quoteService(getMessage(error))}`,
  cure: 'It is tried again every minute. If this lasts, please report it as a bug.',
});
