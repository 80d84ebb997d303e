import type { Context, Run } from '../../domain/context.ts';
import { cursorKey, type Source } from '../../domain/ports/source.ts';
import { awaitAll } from '../../util/attempt.ts';
import { groupBy } from '../../util/iterate.ts';
import { type PollReport, pollSource } from './poll-source.ts';
import { emptyOutbox } from './publish.ts';

/**
 * Polls every source once: services side by side, and each service's topics in turn.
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
      const report = await pollSource(context, source, run, blocker);
      if (report.blocked) blocker = report.problem;
      reports.set(source, report);
      logPoll(context, report, performance.now() - began);
    }
  }

  const byService = groupBy(context.sources, ({ name }) => name);
  await awaitAll([...byService.values()].map(pollInTurn));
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
