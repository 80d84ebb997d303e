import type { Context, Run } from './context.ts';
import { scoreBacklog } from './rescore.ts';

/** The work that no new post sets off. Safe to run at any time, in any number of processes. */
export async function upkeep(context: Context, run: Run): Promise<void> {
  await scoreBacklog(context, run, 'backlog');
}
