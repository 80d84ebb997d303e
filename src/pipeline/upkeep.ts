import type { Context, Run } from './context.ts';
import type { Problem } from './problem.ts';
import { recount } from './recount.ts';
import { scoreBacklog } from './rescore.ts';

/**
 * The work that no new post sets off. Safe to run at any time, in any number of processes.
 * Returns why posts are still waiting for a score, if any are.
 */
export async function upkeep(context: Context, run: Run): Promise<Problem | undefined> {
  const { problem } = await scoreBacklog(context, run, 'backlog');
  const recounted = await recount(context, run);
  for (const chore of context.chores) await chore(context, run, recounted);
  return problem;
}
