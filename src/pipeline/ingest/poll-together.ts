// Polls the topics of a service that reads them all at once, as from one stream.
import type { Context, Run } from '../../domain/context.ts';
import type { Page, ReadTogether, Source } from '../../domain/ports/source.ts';
import type { PollState } from '../../domain/ports/store.ts';
import { type Problem, toProblem } from '../../domain/problem.ts';
import { SECOND } from '../../util/time.ts';
import type { Lease } from '../limits/lease.ts';
import { type PollReport, readUnlessHeld, withPollLease } from './poll-source.ts';
import { createPageSaver } from './save-page.ts';

/** How often a topic with no posts saves its place during a long poll. */
const SAVE_EVERY = 30 * SECOND;

interface Member {
  cursor: unknown;
  report: PollReport;
  save(page: Page): Promise<void>;
}

/** Each topic keeps its own lease and cursor. One whose lease is held elsewhere is left out. */
export async function pollTogether(
  context: Context,
  sources: readonly Source[],
  readTogether: ReadTogether,
  run: Run,
): Promise<PollReport[]> {
  const members: Member[] = [];

  /** Takes the next lease, and holds it for as long as the rest take. The innermost call reads. */
  async function holdLeases([source, ...rest]: readonly Source[], how: Run): Promise<PollReport[]> {
    if (!source || run.stop.aborted) {
      await readForMembers(context, members, readTogether, run);
      return [];
    }
    let others: PollReport[] | undefined;
    const report = await withPollLease(context, source, how, async (lease, report) => {
      members.push(createMember(context, lease, run, report));
      others = await holdLeases(rest, how);
    });
    // Having waited for one lease in vain, it waits for no other.
    return [report, ...(others ?? (await holdLeases(rest, { stop: run.stop })))];
  }

  return holdLeases(sources, run);
}

function createMember(
  context: Context,
  lease: Lease<PollState>,
  run: Run,
  report: PollReport,
): Member {
  const savePage = createPageSaver(context, lease, run, report);
  let savedAt = context.clock();

  async function save(page: Page): Promise<void> {
    await savePage(page);
    if (page.posts.length === 0) {
      if (context.clock() - savedAt < SAVE_EVERY) return;
      await lease.save({ ...report.reached });
    }
    savedAt = context.clock();
  }

  return { cursor: lease.value.cursor, report, save };
}

async function readForMembers(
  context: Context,
  members: readonly Member[],
  readTogether: ReadTogether,
  run: Run,
): Promise<void> {
  const [first] = members;
  if (!first) return;
  const reading = new Map(members.map((member) => [member.report.source.topic, member]));
  const cursors = new Map([...reading].map(([topic, { cursor }]) => [topic, cursor]));
  const shared: Pick<PollReport, 'source' | 'problem' | 'blocked'> = {
    source: first.report.source,
  };

  function leaveOut({ report }: Member, problem: Problem): void {
    report.problem = problem;
    reading.delete(report.source.topic);
  }

  await readUnlessHeld(context, run, shared, async () => {
    for await (const { topic, page } of readTogether(cursors, run.stop)) {
      const member = reading.get(topic);
      // A later page would take the cursor past the one that was not saved.
      await member?.save(page).catch((error: unknown) => leaveOut(member, toProblem(error)));
      if (member?.report.blocked) {
        Object.assign(shared, { problem: member.report.problem, blocked: true });
        return;
      }
      if (reading.size === 0) return;
    }
  });
  for (const { report } of reading.values()) report.problem = shared.problem;
}
