// Removes the stored posts that Bluesky no longer shows. It asks about each, as the stream tells
// nothing of opt-outs, nor of what was deleted during a long pause.
import { z } from 'zod';
import type { Context, Run, UpkeepTask } from '../../domain/context.ts';
import type { Job } from '../../domain/ports/store.ts';
import type { PostRef } from '../../domain/post.ts';
import { type Problem, ProblemError } from '../../domain/problem.ts';
import { toPostRef } from '../../domain/result.ts';
import { deletePosts } from '../../pipeline/deletion/delete-posts.ts';
import { type Lease, withLease } from '../../pipeline/limits/lease.ts';
import { isBackingOff, loadHealth, recordHealth } from '../../pipeline/limits/service-health.ts';
import { recount } from '../../pipeline/rollups/recount.ts';
import { collect, take } from '../../util/iterate.ts';
import { HOUR, iso, MINUTE } from '../../util/time.ts';
import { isHidden, lookUpPosts } from './api.ts';
import { parseUri } from './events.ts';
import { lookupFailed } from './problems.ts';

const NAME = 'bluesky-deletions';

/** Passes begin this far apart. While each also ends within this time, no post goes a day unchecked. */
const PASS_EVERY = 12 * HOUR;

/** For each run of upkeep: a hundred requests. */
const POSTS_A_STEP = 2500;

/** When the posts of so many authors are all missing, the fault is the index's. */
const TOO_MANY_TO_VANISH = 20;

const Pass = z.object({
  began: z.number(),
  after: z
    .object({ topic: z.string(), source: z.string(), id: z.string(), createdAt: z.string() })
    .optional(),
});
type Pass = z.infer<typeof Pass>;

const OVERDUE: Problem = {
  code: 'bluesky-deletions-late',
  message: 'The check for posts that were deleted on Bluesky has run for over 12 hours.',
  cure: 'Keep Moodwire running until it ends. If this repeats, keep fewer posts with RETENTION_DAYS.',
  deferred: true,
};

export function createDeletionTask(apiUrl: string): UpkeepTask {
  const advance: UpkeepTask['run'] = async (context, run, { jobs }) => {
    const { store, clock } = context;
    const isDue = ({ next = '' }: Job = {}): boolean => next <= iso(clock());
    if (run.stop.aborted || !isDue(jobs.get(NAME))) return;
    const source = context.sources.find(({ name }) => name === 'bluesky');
    const hold = source && (await loadHealth(context, source));
    if (hold && isBackingOff(context, hold, run)) return;

    await withLease<Job>(
      { documents: store.jobs, key: NAME, clock, run: { stop: run.stop } },
      async (lease) => {
        try {
          return isDue(lease.value) ? await continuePass(context, run, apiUrl, lease) : {};
        } catch (error) {
          if (!(error instanceof ProblemError && error.problem.code.startsWith('bluesky')))
            throw error;
          const { problem } = error;
          if (source && problem.holdUntil) await recordHealth(context, source, problem);
          context.log.warn(NAME, { problem: problem.code, message: problem.message });
          return { problem, next: problem.holdUntil ?? iso(clock() + 5 * MINUTE) };
        }
      },
    );
  };
  return { name: NAME, source: 'bluesky', run: advance };
}

/** Takes one step through the stored posts, newest first. A command that is run by hand takes them all. */
async function continuePass(
  context: Context,
  run: Run,
  apiUrl: string,
  lease: Lease<Job>,
): Promise<Job> {
  const { store, clock } = context;
  const pass: Pass = Pass.safeParse(lease.value.state).data ?? { began: clock() };
  do {
    const stored = store.results.list({ source: 'bluesky' }, { brief: true, after: pass.after });
    const posts = (await collect(take(stored, POSTS_A_STEP))).map(toPostRef);
    await removePosts(context, run, await findGone(context, apiUrl, posts));
    if (posts.length < POSTS_A_STEP)
      return { state: undefined, problem: undefined, next: iso(pass.began + PASS_EVERY) };
    pass.after = posts.at(-1);
    await lease.save({ state: { ...pass } });
  } while (run.manual && !run.stop.aborted);
  return { problem: clock() - pass.began > PASS_EVERY ? OVERDUE : undefined };
}

async function findGone({ clock }: Context, apiUrl: string, posts: PostRef[]): Promise<PostRef[]> {
  const uris = posts.map(({ id }) => id).filter(parseUri);
  const views = await lookUpPosts(apiUrl, uris, clock);
  const authors = new Set(uris.map((uri) => parseUri(uri)?.did));
  if (views.size === 0 && authors.size >= TOO_MANY_TO_VANISH)
    throw lookupFailed(apiUrl, 'it has none of the stored posts');

  // Removal is for good, so a post must be missing twice.
  const missing = uris.filter((uri) => !views.has(uri));
  for (const [uri, view] of await lookUpPosts(apiUrl, missing, clock)) views.set(uri, view);
  return posts.filter(({ id }) => {
    const view = views.get(id);
    return view ? isHidden(view) : parseUri(id) !== undefined;
  });
}

/** `posts` are newest first. */
async function removePosts(context: Context, run: Run, posts: PostRef[]): Promise<void> {
  const [newest, oldest] = [posts[0], posts.at(-1)];
  if (!newest || !oldest) return;
  const ids = new Set(posts.map(({ id }) => id));
  const removed = await deletePosts(context, {
    among: { source: 'bluesky', from: oldest.createdAt, to: iso(Date.parse(newest.createdAt) + 1) },
    chosen: ({ source, id = '' }) => source === 'bluesky' && ids.has(id),
    removal: 'erased',
  });
  await recount(context, run);
  context.log.info(NAME, { removed: removed.posts });
}
