import type { Context, Run } from '../../domain/context.ts';
import { cursorKey, type Source } from '../../domain/ports/source.ts';
import { awaitAll } from '../../util/attempt.ts';
import { groupBy } from '../../util/iterate.ts';
import { type PollReport, pollSource } from './poll-source.ts';
import { pollTogether } from './poll-together.ts';
import { emptyOutbox } from './publish.ts';

/**
 * Polls every source once: services side by side, and each service's topics in turn, or together if it can.
 * One source's problem stops no other; only a storage outage throws.
 */
export async function poll(context: Context, run: Run): Promise<PollReport[]> {
  const reports = new Map<Source, PollReport>();
  // After a failed publish, nothing more is bought until the hub answers.
  let blocker = await emptyOutbox(context, run);

  async function pollInTurn(sources: Source[]): Promise<void> {
    for (const source of await sortByLongestWait(context, sources)) {
      if (run.stop.aborted) return;
      const began = performance.now();
      note(await pollSource(context, source, run, blocker), began);
    }
  }

  async function pollService(sources: Source[]): Promise<void> {
    const readTogether = sources[0]?.readTogether;
    if (!readTogether || blocker) return pollInTurn(sources);
    const began = performance.now();
    for (const report of await pollTogether(context, sources, readTogether, run))
      note(report, began);
  }

  function note(report: PollReport, began: number): void {
    if (report.blocked) blocker = report.problem;
    reports.set(report.source, report);
    logPoll(context, report, performance.now() - began);
  }

  const byService = groupBy(context.sources, ({ name }) => name);
  await awaitAll([...byService.values()].map(pollService));
  return context.sources.flatMap((source) => reports.get(source) ?? []);
}

/** When a poll runs out of time, the topics that it did not reach are first in the next. */
async function sortByLongestWait({ store }: Context, sources: Source[]): Promise<Source[]> {
  if (sources.length === 1) return sources;
  const states = await store.cursors.all();
  const getLastPoll = (source: Source): string => states.get(cursorKey(source))?.lastPoll ?? '';
  return sources.toSorted((a, b) => getLastPoll(a).localeCompare(getLastPoll(b)));
}

function logPoll({ log }: Context, { source, posts, problem }: PollReport, ms: number): void {
  const level = problem && !problem.deferred ? 'warn' : 'info';
  // The deployment's Azure Monitor rules read `event`, `posts` and `ms`.
  log[level]('poll', {
    topic: source.topic,
    source: source.name,
    posts,
    ms: Math.round(ms),
    ...(problem && { problem: problem.code, message: problem.message, cure: problem.cure }),
  });
}
