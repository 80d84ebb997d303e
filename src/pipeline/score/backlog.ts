import type { Context, Run } from '../../domain/context.ts';
import { toMarks } from '../../domain/mark.ts';
import type { Outcome, Scorer } from '../../domain/ports/scorer.ts';
import type { BacklogEntry, Stored } from '../../domain/ports/store.ts';
import { identifyPost } from '../../domain/post.ts';
import type { Problem } from '../../domain/problem.ts';
import { rankPost } from '../../domain/rank.ts';
import { type Result, toPost, toResult } from '../../domain/result.ts';
import { iso } from '../../util/time.ts';
import { withLease } from '../limits/lease.ts';
import { countAvailable } from '../limits/scorer-budget.ts';
import { changeAndMark } from '../rollups/marks.ts';
import { loadOutlook } from './outlook.ts';
import { type Claim, type ScoreOptions, score } from './score.ts';

/** For a text that fails while the service is well. An outage uses up no tries. */
const MAX_TRIES = 5;

const GAVE_UP = `Gave up after ${MAX_TRIES} tries.`;

/** A paid scorer is not asked again about a text that it has ruled out. */
export const mayYetScore = (result: Result, scorer: Scorer): boolean =>
  result.status === 'unscored' &&
  (!scorer.cost || result.scorer !== scorer.name || !!result.reason?.endsWith(GAVE_UP));

export interface Rescoring {
  scored: number;
  /** Why the rest must wait. */
  problem?: Problem;
}

/** Scores the posts that wait, lowest rank first, until the scorer or their share of the budget gives out. */
export async function scoreBacklog(
  context: Context,
  run: Run,
  claim: Exclude<Claim, 'new'>,
): Promise<Rescoring> {
  const { store, clock } = context;
  const total: Rescoring = { scored: 0 };
  await withLease({ documents: store.jobs, key: 'backlog', clock, run }, async (lease) => {
    await store.backlog.migrate(run.stop);
    for await (const page of store.backlog.pages()) {
      const share = claim === 'all' ? 1 : await loadBacklogShare(context);
      const entries = page.filter((entry) => rankPost(entry) < share);
      if (entries.length === 0) break;
      const { scored, problem } = await rescore(context, entries, { ...run, claim });
      total.scored += scored;
      total.problem = problem ?? total.problem;
      if (problem?.holdUntil || entries.length < page.length || run.stop.aborted) break;
      await lease.save({});
    }
    return {};
  });
  context.log.info('backlog', { scored: total.scored, problem: total.problem?.code });
  return total;
}

/**
 * While posts are thinned, a waiting post is scored only if a new one of its rank would be. So hours that got
 * less than their share catch up, and the posts that were thinned are not even looked up.
 */
async function loadBacklogShare(context: Context): Promise<number> {
  const { scorerBudget: budget } = context;
  if (!budget) return 1;
  const { spent, share, isThinning } = await loadOutlook(context, budget);
  if (!isThinning) return 1;
  return countAvailable(budget, 'backlog', spent) > 0 ? share : 0;
}

async function rescore(
  context: Context,
  entries: Stored<BacklogEntry>[],
  options: ScoreOptions,
): Promise<Rescoring> {
  const { store, scorer, clock } = context;
  const found = await store.results.find(entries);
  const jobs = entries.flatMap((entry) => {
    const result = found.get(identifyPost(entry));
    return result && mayYetScore(result, scorer) ? [{ entry, result, post: toPost(result) }] : [];
  });
  const scores = await score(
    context,
    jobs.map(({ post }) => post),
    options,
  );

  const changes: { result: Result; etag: string }[] = [];
  const tried: BacklogEntry[] = [];
  const waiting = new Set<BacklogEntry>();
  for (const { entry, result, post } of jobs) {
    const outcome = withinTries(scores.getOutcome(post), entry.tries + 1);
    if (outcome.status === 'scored' || outcome.retry === 'never') {
      changes.push({
        result: toResult(post, outcome, scorer.name, iso(clock())),
        etag: result.etag,
      });
    } else {
      waiting.add(entry);
      if (outcome.retry === 'limited') tried.push({ ...entry, tries: entry.tries + 1 });
    }
  }

  const done = entries.filter((entry) => !waiting.has(entry));
  const { saved } = await changeAndMark(context, toMarks(done, clock()), async () => {
    const written = await store.results.save(changes);
    scores.release();
    return written;
  });
  await store.backlog.add(tried);
  await store.backlog.remove(done);
  context.onResults?.(saved);
  return {
    scored: saved.filter((result) => result.status === 'scored').length,
    problem: scores.problem,
  };
}

function withinTries(outcome: Outcome, tries: number): Outcome {
  if (outcome.status === 'scored' || outcome.retry !== 'limited' || tries < MAX_TRIES)
    return outcome;
  return { ...outcome, retry: 'never', reason: `${outcome.reason} ${GAVE_UP}` };
}
