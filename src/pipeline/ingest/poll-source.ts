import type { Context, Run } from '../../domain/context.ts';
import { cursorKey, type Page, type Progress, type Source } from '../../domain/ports/source.ts';
import type { PollState } from '../../domain/ports/store.ts';
import { type Problem, toProblem } from '../../domain/problem.ts';
import { iso } from '../../util/time.ts';
import { type Lease, withLease } from '../limits/lease.ts';
import { isBackingOff, loadHealth, recordHealth } from '../limits/service-health.ts';
import { createPageSaver } from './save-page.ts';

export interface PollReport {
  source: Source;
  posts: number;
  problem?: Problem;
  /** The problem is the hub's, and so every topic's. */
  blocked?: boolean;
  /** How far it got. */
  reached?: Progress;
}

const BUSY: Problem = {
  code: 'poll-busy',
  message: 'Another process is polling this topic.',
  cure: 'Nothing needs doing.',
  deferred: true,
};

/** Polls one topic on one source. Given a `blocker`, it only records that. */
export function pollSource(
  context: Context,
  source: Source,
  run: Run,
  blocker?: Problem,
): Promise<PollReport> {
  return withPollLease(context, source, run, async (lease, report) => {
    if (blocker) report.problem = blocker;
    else await readUnlessHeld(context, run, report, () => read(context, lease, run, report));
  });
}

/** Runs `work` as the only poller of a topic on a source, and then records what it put in the report. */
export async function withPollLease(
  { store, clock }: Context,
  source: Source,
  run: Run,
  work: (lease: Lease<PollState>, report: PollReport) => Promise<void>,
): Promise<PollReport> {
  const report: PollReport = { source, posts: 0, problem: undefined };
  const gotLease = await withLease<PollState>(
    { documents: store.cursors, key: cursorKey(source), clock, run },
    async (lease) => {
      const started = iso(clock());
      await work(lease, report);
      const { problem, posts } = report;
      const good = !problem || (problem.deferred && posts > 0);
      const { firstPoll = started, lastGoodPoll } = lease.value;
      return {
        ...report.reached,
        firstPoll,
        lastPoll: started,
        lastGoodPoll: good ? started : lastGoodPoll,
        problem,
      };
    },
  );
  return gotLease ? report : { ...report, problem: BUSY };
}

/** Keeps to a hold on the service, and places or lifts one. What goes wrong is put in the report. */
export async function readUnlessHeld(
  context: Context,
  run: Run,
  report: Pick<PollReport, 'source' | 'problem' | 'blocked'>,
  readService: () => Promise<void>,
): Promise<void> {
  const earlierProblem = await loadHealth(context, report.source);
  if (earlierProblem && isBackingOff(context, earlierProblem, run)) {
    report.problem = earlierProblem;
    return;
  }
  try {
    await readService();
  } catch (error) {
    report.problem = toProblem(error);
  }
  const hold = report.problem?.holdUntil && !report.blocked ? report.problem : undefined;
  if (hold || earlierProblem) await recordHealth(context, report.source, hold);
}

async function read(
  context: Context,
  lease: Lease<PollState>,
  run: Run,
  report: PollReport,
): Promise<void> {
  const savePage = createPageSaver(context, lease, run, report);
  for await (const page of readPages(context, report.source, lease.value.cursor, run)) {
    await savePage(page);
    if (report.blocked) return;
  }
}

/** The source's pages, starting with one that this process bought and then could not store. */
async function* readPages(
  { paidButUnsaved }: Context,
  source: Source,
  saved: unknown,
  run: Run,
): AsyncIterable<Page> {
  const key = cursorKey(source);
  const kept = paidButUnsaved.pages.get(key);
  let cursor = saved;
  if (kept && JSON.stringify(kept.after) === JSON.stringify(saved)) {
    yield kept.page;
    cursor = kept.page.cursor;
  }
  paidButUnsaved.pages.delete(key);
  for await (const page of source.read(cursor, run.stop)) {
    paidButUnsaved.pages.set(key, { after: cursor, page });
    yield page;
    paidButUnsaved.pages.delete(key);
    cursor = page.cursor;
  }
}
