import { z } from 'zod';
import type { Chore, Context, Run } from '../../pipeline/context.ts';
import { forget, type Known } from '../../pipeline/forget.ts';
import { type Lease, withLease } from '../../pipeline/lease.ts';
import { Failure } from '../../pipeline/problem.ts';
import { recount } from '../../pipeline/recount.ts';
import type { Job } from '../../pipeline/store.ts';
import { DAY, HOUR, iso } from '../../pipeline/time.ts';
import type { TwitterApiSettings } from '../../settings/types.ts';
import { type ComplianceClient, complianceClient, failed } from './compliance-client.ts';
import { idText } from './ids.ts';

const Running = z.object({ id: z.string(), began: z.number(), uploaded: z.boolean() });

/** The state while there is no post from X to ask about. */
const EMPTY = 'empty';

/** Once a day, asks X which stored posts are gone, and forgets them. Each run of upkeep takes the job one step on. */
export function compliance(api: TwitterApiSettings): Chore {
  const client = complianceClient(api);
  return async (context, run, { recounted, jobs }) => {
    const { store, clock } = context;
    const isDue = ({ next = '', state }: Job = {}): boolean =>
      next <= iso(clock()) || (state === EMPTY && recounted.some(({ source }) => source === 'twitter'));
    if (run.stop.aborted || !isDue(jobs.get('compliance'))) return;
    if (iso(clock()) < ((await store.troubles.get('twitter'))?.problem?.holdUntil ?? '')) return;
    // Most runs find X still at work, which needs no lease. A failure here is met again, and recorded, below.
    const running = runningOf(jobs.get('compliance'), clock());
    if (running?.uploaded && (await client.get(running.id).catch(() => undefined))?.status === 'in_progress') return;

    await withLease<Job>(
      { documents: store.jobs, key: 'compliance', clock, run: { stop: run.stop } },
      async (lease) => {
        try {
          return isDue(lease.value) ? await step(context, run, client, lease) : {};
        } catch (error) {
          if (!(error instanceof Failure && error.problem.code.startsWith('compliance'))) throw error;
          const { problem } = error;
          context.log.warn('compliance', { problem: problem.code, message: problem.message });
          return { problem, next: iso(clock() + (problem.code === 'compliance-no-access' ? DAY : HOUR)) };
        }
      },
    );
  };
}

/** A job that has not ended in a day never will. */
function runningOf(job: Job | undefined, now: number): z.infer<typeof Running> | undefined {
  const saved = Running.safeParse(job?.state).data;
  return saved && now - saved.began < DAY ? saved : undefined;
}

async function step(context: Context, run: Run, client: ComplianceClient, lease: Lease<Job>): Promise<Job> {
  const { clock, log } = context;
  const running = runningOf(lease.value, clock());
  let job = running && (await client.get(running.id));

  if (running && job?.status === 'complete') {
    const deleted = await client.deleted(job);
    const chosen = ({ source, id = '', version = '' }: Known): boolean =>
      source === 'twitter' && (deleted.has(id) || deleted.has(version));
    const { posts } =
      deleted.size > 0
        ? await forget(context, { among: { source: 'twitter' }, chosen, removal: 'erased' })
        : { posts: 0 };
    await recount(context, run);
    log.info('compliance', { removed: posts });
    return { state: undefined, problem: undefined, next: iso(running.began + DAY) };
  }
  if (job && !['created', 'in_progress'].includes(job.status)) {
    await lease.save({ state: undefined });
    throw failed(job.status === 'expired' ? 'the job expired' : 'the job failed');
  }
  if (running?.uploaded || job?.status === 'in_progress') return {};

  // Before the job is made, as its upload address soon expires.
  const ids = await storedIds(context);
  if (ids.size === 0) return { state: EMPTY, problem: undefined, next: iso(clock() + DAY) };
  job ??= await client.create();
  const state = { id: job.id, began: running?.began ?? clock(), uploaded: false };
  await lease.save({ state, next: undefined });
  await client.upload(job, ids);
  log.info('compliance', { asked: ids.size });
  return { state: { ...state, uploaded: true }, problem: undefined };
}

async function storedIds({ store }: Context): Promise<Set<string>> {
  const ids = new Set<string>();
  for await (const { postId, version } of store.results.list({ source: 'twitter' }, { brief: true })) {
    for (const id of [postId, version]) if (id && idText.safeParse(id).success) ids.add(id);
  }
  return ids;
}
