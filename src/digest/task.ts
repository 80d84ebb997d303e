// Sends the digest on its schedule. Each channel has a job of its own, with its own lease.
import { findRetryTime } from '../channels/attempt.ts';
import { type Channel, toPlainName } from '../channels/define.ts';
import type { Context, Run, UpkeepTask } from '../domain/context.ts';
import { cursorKey } from '../domain/ports/source.ts';
import type { Job } from '../domain/ports/store.ts';
import { type Lease, withLease } from '../pipeline/limits/lease.ts';
import { recordHealth } from '../pipeline/limits/service-health.ts';
import { nextRun } from '../settings/schedule.ts';
import type { Settings } from '../settings/types.ts';
import { awaitAll } from '../util/attempt.ts';
import { floorTo, HOUR, iso, MINUTE, type Span } from '../util/time.ts';
import { chooseTopics, type DigestContext } from './build.ts';
import { sendDigest } from './send.ts';

const JOB_PREFIX = 'digest_';

/** How long a digest waits for polls to read its last minutes. */
const MAX_WAIT_FOR_POLLS = 10 * MINUTE;

interface Schedule {
  pattern: string;
  timeZone: string;
}

/** A job's state. */
interface Progress extends Schedule {
  /** Where the next digest begins. */
  from: string;
  hasSent?: boolean;
  /** Saved before a send, so that a retry is the same digest, under the same id. */
  pending?: { span: Span; since: number; tries: number };
}

export function createDigestTask(settings: Settings, channels: readonly Channel[]): UpkeepTask {
  const { digestSchedule: pattern, timeZone } = settings.alerts;
  const byKey = new Map(channels.map((channel) => [JOB_PREFIX + toPlainName(channel), channel]));

  const run: UpkeepTask['run'] = async (context, run, { jobs }) => {
    const { store, clock } = context;
    for (const [key, { state }] of jobs) {
      // A command that has neither the schedule nor the channel may share its tables with an app that has both.
      const isDropped = pattern ? !byKey.has(key) : byKey.has(key);
      if (key.startsWith(JOB_PREFIX) && state && isDropped)
        await store.jobs.update(key, () => ({}));
    }
    if (!pattern || run.stop.aborted) return;

    const schedule = { pattern, timeZone };
    const due = [...byKey].filter(([key]) => needsWork(jobs.get(key) ?? {}, schedule, clock()));
    await awaitAll(
      due.map(([key, channel]) =>
        withLease<Job>({ documents: store.jobs, key, clock, run }, (lease) =>
          advance({ ...context, settings, channels }, run, { channel, schedule, lease }),
        ),
      ),
    );
  };
  return { name: 'digest', run };
}

const follows = (progress: Progress | undefined, schedule: Schedule): progress is Progress =>
  progress?.pattern === schedule.pattern && progress.timeZone === schedule.timeZone;

const needsWork = ({ state, next = '' }: Job, schedule: Schedule, now: number): boolean =>
  !follows(state as Progress | undefined, schedule) || next <= iso(now);

const findNext = ({ pattern, timeZone }: Schedule, after: number): number =>
  nextRun(pattern, after, timeZone);

async function advance(
  context: DigestContext,
  run: Run,
  { channel, schedule, lease }: { channel: Channel; schedule: Schedule; lease: Lease<Job> },
): Promise<Job> {
  const now = context.clock();
  // Another instance may have sent it since this upkeep began.
  if (!needsWork(lease.value, schedule, now)) return {};
  const stored = lease.value.state as Progress | undefined;
  const waitForNext = (state: Progress): Job => ({
    next: iso(findNext(schedule, now)),
    state: { ...state, pending: undefined },
  });
  // A changed schedule goes on from the end of the last digest.
  const progress = stored ?? { ...schedule, from: iso(floorTo(HOUR, now)) };
  if (!follows(stored, schedule)) return waitForNext({ ...progress, ...schedule });

  const pending = choosePending(progress, now);
  const { span, since, tries } = pending;
  if (span.from >= span.to) return waitForNext(progress);
  if (pending !== progress.pending) await lease.save({ state: { ...progress, pending } });
  const mayWait = !run.manual && now - since < MAX_WAIT_FOR_POLLS;
  if (mayWait && (await isStillReading(context, span))) return {};

  const topics = await chooseTopics(context, span);
  const attempt = await sendDigest(context, run, channel, { span, topics });
  const job: Job =
    attempt?.sent === false
      ? {
          next: findRetryTime(now, tries),
          state: { ...progress, pending: { ...pending, tries: tries + 1 } },
        }
      : waitForNext({ ...progress, from: span.to, hasSent: true });
  await lease.save(job);
  if (!attempt) return {};

  const { problem } = attempt;
  context.log[problem ? 'warn' : 'info']('digest', {
    channel: channel.name,
    ...span,
    problem: problem?.message,
  });
  await recordHealth(context, channel, problem);
  return {};
}

/** A digest ends at a whole UTC hour. One that is still unsent when the next is due becomes part of that. */
function choosePending(progress: Progress, now: number): NonNullable<Progress['pending']> {
  const { pending, hasSent } = progress;
  const to = floorTo(HOUR, now);
  if (pending && (pending.span.to === iso(to) || findNext(progress, pending.since) > now))
    return pending;
  // The first covers an hour at least, however soon it is due.
  const from = hasSent ? progress.from : iso(Math.min(Date.parse(progress.from), to - HOUR));
  return { span: { from, to: iso(to) }, since: now, tries: 0 };
}

async function isStillReading({ store, sources }: Context, { to }: Span): Promise<boolean> {
  const cursors = await store.cursors.all();
  return sources.some((source) => {
    const { through = to, problem } = cursors.get(cursorKey(source)) ?? {};
    return !problem && through < to;
  });
}
