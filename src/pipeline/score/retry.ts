import type { Context, Run } from '../../domain/context.ts';
import type { Problem } from '../../domain/problem.ts';
import { toPostRef } from '../../domain/result.ts';
import { chunked } from '../../util/iterate.ts';
import { emptyOutbox } from '../ingest/publish.ts';
import { recordHealth } from '../limits/service-health.ts';
import { analyze } from './analyze.ts';
import { mayYetScore, scoreBacklog } from './backlog.ts';

export interface Retried {
  scored: number;
  replayed: number;
  problem?: Problem;
}

/** Tries everything that was put off or given up, now, with the whole of today's budget. */
export async function retry(context: Context, run: Run): Promise<Retried> {
  const { store, scorer } = context;
  // Even a hold that the service named: its tier may have been raised since.
  await recordHealth(context, scorer);
  const unpublished = await emptyOutbox(context, run);
  const replayed = await replayDeadLetters(context, run);

  for await (const results of chunked(store.results.list({ status: 'unscored' }), 1000)) {
    const hopeful = results.filter((result) => mayYetScore(result, scorer));
    await store.backlog.add(hopeful.map((result) => ({ ...toPostRef(result), tries: 0 })));
  }
  const { scored, problem } = await scoreBacklog(context, run, 'all');
  return { scored, replayed, problem: unpublished ?? problem };
}

async function replayDeadLetters(context: Context, run: Run): Promise<number> {
  let replayed = 0;
  for await (const letter of context.store.deadLetters.list()) {
    if (run.stop.aborted) break;
    const { reason: _, ...event } = letter;
    const decoded = context.format.decode(event);
    if (!('post' in decoded)) continue;

    const { refused } = await analyze(context, [decoded.post], run);
    // A post refused again is a dead letter in our own encoding, which may be this very one.
    const rewritten = refused.some(
      ({ post }) => Buffer.compare(context.format.encode(post), letter.body) === 0,
    );
    if (!rewritten) await context.store.deadLetters.remove(letter);
    if (refused.length === 0) replayed++;
  }
  return replayed;
}
