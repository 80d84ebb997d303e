import { z } from 'zod';
import type { Context, Run, UpkeepTask } from '../../domain/context.ts';
import type { Job } from '../../domain/ports/store.ts';
import { type Problem, ProblemError } from '../../domain/problem.ts';
import { deletePosts, type PartialPost } from '../../pipeline/deletion/delete-posts.ts';
import { type Lease, withLease } from '../../pipeline/limits/lease.ts';
import { isBackingOff, loadHealth } from '../../pipeline/limits/service-health.ts';
import { recount } from '../../pipeline/rollups/recount.ts';
import { DAY, HOUR, iso } from '../../util/time.ts';
import {
  type ComplianceClient,
  type ComplianceJob,
  complianceClient,
  type Findings,
  failed,
} from './compliance-client.ts';
import { idText } from './ids.ts';
import type { TwitterApiSettings } from './settings.ts';

/** The longest that X lets a job stay active. */
const JOB_HOURS = 36;

/** A check that has been failing for this long is no longer merely put off. */
const MAX_DEFERRAL = 2 * HOUR;

/** The state while there is no post from X to ask about. */
const EMPTY = 'empty';

const Running = z.object({ id: z.string(), began: z.number(), uploaded: z.boolean() });
type Running = z.infer<typeof Running>;

interface Check extends Job {
  /** The first failure since a job last went all the way through. */
  failingSince?: number;
}

const WELL: Check = { problem: undefined, failingSince: undefined };

/** Once a day, asks X which stored posts are gone or edited, and forgets them. Each run of upkeep takes the job one step on. */
export function createComplianceTask(api: TwitterApiSettings): UpkeepTask {
  const client = complianceClient(api);
  const advance: UpkeepTask['run'] = async (context, run, { recounted, jobs }) => {
    const { store, clock } = context;
    const isDue = ({ next = '', state }: Job = {}): boolean =>
      next <= iso(clock()) ||
      (state === EMPTY && recounted.some(({ source }) => source === 'twitter'));
    if (run.stop.aborted || !isDue(jobs.get('compliance'))) return;
    const x = context.sources.find(({ name }) => name === 'twitter');
    const hold = x && (await loadHealth(context, x));
    if (hold && isBackingOff(context, hold, { manual: false })) return;

    // Most runs find X still at work, which needs no lease. A failure here is met again, and recorded, below.
    const running = Running.safeParse(jobs.get('compliance')?.state).data;
    if (running?.uploaded && !isOverdue(running, clock())) {
      const job = await client.get(running.id).catch(() => undefined);
      if (job?.status === 'in_progress') return;
    }

    await withLease<Check>(
      { documents: store.jobs, key: 'compliance', clock, run: { stop: run.stop } },
      async (lease) => {
        try {
          return isDue(lease.value) ? await step(context, run, client, lease) : {};
        } catch (error) {
          if (!(error instanceof ProblemError && error.problem.code.startsWith('compliance')))
            throw error;
          return noteFailure(context, error.problem, lease.value.failingSince ?? clock());
        }
      },
    );
  };
  return { name: 'compliance', source: 'twitter', run: advance };
}

const isOverdue = ({ began }: Running, now: number): boolean => now - began >= JOB_HOURS * HOUR;

function noteFailure({ clock, log }: Context, problem: Problem, failingSince: number): Check {
  log.warn('compliance', { problem: problem.code, message: problem.message });
  const wait = problem.code === 'compliance-no-access' ? DAY : HOUR;
  const deferred = clock() - failingSince < MAX_DEFERRAL;
  return {
    problem: { ...problem, ...(deferred && { deferred }) },
    failingSince,
    next: iso(clock() + wait),
  };
}

async function step(
  context: Context,
  run: Run,
  client: ComplianceClient,
  lease: Lease<Check>,
): Promise<Check> {
  const running = Running.safeParse(lease.value.state).data;
  if (!running) return start(context, client, lease);

  const overdue = isOverdue(running, context.clock());
  // Whatever goes wrong below, the next try begins a new job.
  if (overdue) await lease.save({ state: undefined });
  const job = await client.get(running.id);

  if (job?.status === 'complete') {
    await removePosts(context, run, await client.download(job));
    return { ...WELL, state: undefined, next: iso(running.began + DAY) };
  }
  if (!running.uploaded && job?.status !== 'in_progress') {
    // The upload failed, and its address lasts only 15 minutes.
    if (job?.status === 'created') await client.cancel(job.id);
    return start(context, client, lease);
  }
  if (job?.status !== 'created' && job?.status !== 'in_progress') {
    await lease.save({ state: undefined });
    throw failed(job?.status === 'failed' ? 'the job failed' : 'the job expired, or was cancelled');
  }
  if (!overdue) return {};

  await client.cancel(job.id);
  const { problem } = failed(`the job did not end in ${JOB_HOURS} hours`);
  return noteFailure(context, problem, lease.value.failingSince ?? running.began);
}

async function start(
  context: Context,
  client: ComplianceClient,
  lease: Lease<Check>,
): Promise<Check> {
  const { clock, log } = context;
  // Before the job is made, as its upload address soon expires.
  const ids = await storedIds(context);
  if (ids.size === 0) return { ...WELL, state: EMPTY, next: iso(clock() + DAY) };

  const job = (await client.create()) ?? (await replaceAbandonedJob(client, clock()));
  const state: Running = { id: job.id, began: clock(), uploaded: false };
  await lease.save({ state, next: undefined });
  await client.upload(job, ids);
  log.info('compliance', { asked: ids.size });

  // A check that keeps failing is well only once a job has gone all the way through.
  const { problem } = lease.value;
  return { state: { ...state, uploaded: true }, problem: problem?.deferred ? undefined : problem };
}

/** The active job may be another program's, so it is cancelled only if it can never be given its ids. */
async function replaceAbandonedJob(client: ComplianceClient, now: number): Promise<ComplianceJob> {
  const abandoned = (await client.list()).find(
    ({ status, upload_expires_at }) =>
      status === 'created' && Date.parse(upload_expires_at ?? '') < now,
  );
  if (abandoned) await client.cancel(abandoned.id);
  const job = abandoned && (await client.create());
  if (!job) throw failed(`another job of this X app is active, which can last ${JOB_HOURS} hours`);
  return job;
}

async function removePosts(
  context: Context,
  run: Run,
  { deleted, edited }: Findings,
): Promise<void> {
  const among = { source: 'twitter' } as const;
  const isDeleted = ({ source, id = '', version = '' }: PartialPost): boolean =>
    source === 'twitter' && (deleted.has(id) || deleted.has(version));
  // By the stored version alone: an edited post's first id is reported even when its newest text is stored.
  const isOutdated = ({ source, id = '', version = id }: PartialPost): boolean =>
    source === 'twitter' && edited.has(version);

  let removed = 0;
  if (deleted.size > 0)
    removed += (await deletePosts(context, { among, chosen: isDeleted, removal: 'erased' })).posts;
  // With no tombstone, which would keep the new version out too.
  if (edited.size > 0) removed += (await deletePosts(context, { among, chosen: isOutdated })).posts;
  await recount(context, run);
  context.log.info('compliance', { removed });
}

async function storedIds({ store }: Context): Promise<Set<string>> {
  const ids = new Set<string>();
  for await (const { postId, version } of store.results.list(
    { source: 'twitter' },
    { brief: true },
  )) {
    for (const id of [postId, version]) if (id && idText.safeParse(id).success) ids.add(id);
  }
  return ids;
}
