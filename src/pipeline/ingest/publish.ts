import type { Context, Run } from '../../domain/context.ts';
import type { Post } from '../../domain/post.ts';
import { type Problem, toProblem } from '../../domain/problem.ts';
import { analyze, summarizeAnalysis } from '../score/analyze.ts';

async function publish(context: Context, posts: readonly Post[], run: Run): Promise<void> {
  if (posts.length === 0) return;
  if (context.hub) return context.hub.publish(posts);
  context.log.info('batch', {
    events: posts.length,
    ...summarizeAnalysis(await analyze(context, posts, run)),
  });
}

/**
 * Makes posts safe: in the hub or, failing that, in the outbox, so that they need not be bought again.
 * Returns the hub's problem if it had one, and throws if the posts are not safe.
 */
export async function publishOrPark(
  context: Context,
  posts: readonly Post[],
  run: Run,
): Promise<Problem | undefined> {
  try {
    await publish(context, posts, run);
    return undefined;
  } catch (error) {
    await context.store.outbox.add(posts);
    return toProblem(error);
  }
}

/** Publishes what was parked. Returns the problem if some of it is still there. */
export async function emptyOutbox(context: Context, run: Run): Promise<Problem | undefined> {
  for await (const posts of context.store.outbox.pages()) {
    try {
      await publish(context, posts, run);
    } catch (error) {
      return toProblem(error);
    }
    await context.store.outbox.remove(posts);
  }
  return undefined;
}
