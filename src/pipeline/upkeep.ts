import type { Context, Run } from '../domain/context.ts';
import type { Problem } from '../domain/problem.ts';
import { recount } from './rollups/recount.ts';
import { scoreBacklog } from './score/backlog.ts';

/**
 * The work that no new post sets off. Safe to run at any time, in any number of processes.
 * Returns why posts are still waiting for a score, if any are.
 */
export async function upkeep(context: Context, run: Run): Promise<Problem | undefined> {
  const waiting = !(await context.store.backlog.isEmpty());
  const problem = waiting ? (await scoreBacklog(context, run, 'backlog')).problem : undefined;
  const round = {
    waiting,
    recounted: await recount(context, run),
    jobs: await context.store.jobs.all(),
  };
  for (const task of context.tasks) await task(context, run, round);
  await context.store.dirtyHours.remove(round.recounted);
  return problem;
}
