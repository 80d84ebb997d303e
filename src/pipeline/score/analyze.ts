import type { Context, Run } from '../../domain/context.ts';
import { toMarks } from '../../domain/mark.ts';
import type { Change, Results } from '../../domain/ports/store.ts';
import { compareIds, identifyPost, MAX_TEXT_LENGTH, type Post } from '../../domain/post.ts';
import type { Problem } from '../../domain/problem.ts';
import { isWaiting, type Result, toPost, toPostRef, toResult } from '../../domain/result.ts';
import { iso } from '../../util/time.ts';
import { changeAndMark } from '../rollups/marks.ts';
import { type ExcludedPost, findExcluded, without } from './exclude.ts';
import { type Claim, score } from './score.ts';

export interface Analysis {
  stored: Result[];
  /** What was stored of these posts before, by `identifyPost`. */
  known: Map<string, Result>;
  /** Posts that storage cannot hold. They are among the dead letters now. */
  refused: { post: Post; reason: string }[];
  /** Posts that are too old to keep, or were removed. Nothing was paid for them. */
  excluded: ExcludedPost[];
  billed: number;
  /** Why some were stored without a score. */
  problem?: Problem;
}

/** Scores and stores posts. A replay changes nothing and costs nothing. Throws only when storage is down. */
export async function analyze(
  context: Context,
  arrived: readonly Post[],
  run: Pick<Run, 'manual' | 'importing'> = {},
): Promise<Analysis> {
  const { store, scorer, clock } = context;
  const latest = keepLatestVersions(arrived);
  const known = await store.results.find(latest);
  const excluded = await findExcluded(
    context,
    latest.filter((post) => !known.has(identifyPost(post))),
    run,
  );
  const posts = latest.filter(without(excluded));
  const fresh = posts.filter((post) => {
    const result = known.get(identifyPost(post));
    return !result || compareIds(post.version, result.version) > 0;
  });
  const storable = fresh.filter((post) => post.text.length <= MAX_TEXT_LENGTH);

  const scores = await score(context, storable, { ...run, claim: chooseClaim(context, run) });
  const now = iso(clock());
  const changes = storable.map(
    (post): Change => ({
      result: toResult(post, scores.getOutcome(post), scorer.name, now),
      etag: known.get(identifyPost(post))?.etag,
    }),
  );
  const waiting = [...known.values(), ...changes.map(({ result }) => result)].filter(isWaiting);
  const entries = waiting.map((result) => ({ ...toPostRef(result), tries: 0 }));
  const marks = toMarks(posts, clock());
  // The entries and marks follow the rows, on a replay too, because upkeep acts on the rows that it finds.
  async function write(): ReturnType<Results['save']> {
    const outcome = await store.results.save(changes);
    scores.release();
    await store.backlog.add(entries);
    return outcome;
  }

  // A crash may come just after the rows are written, and only a hub is sure to bring the same posts again.
  let written: Awaited<ReturnType<typeof write>>;
  if (changes.length > 0 && posts.some((post) => !post.delivery)) {
    await store.backlog.add(entries);
    written = await changeAndMark(context, marks, write);
  } else {
    written = await write();
    await store.dirtyHours.add(marks);
  }

  const refused = [
    ...fresh
      .filter((post) => post.text.length > MAX_TEXT_LENGTH)
      .map((post) => ({ post, reason: explainTooLong(post) })),
    ...written.refused.map(({ result, reason }) => ({ post: toPost(result), reason })),
  ];
  for (const { post, reason } of refused) {
    await store.deadLetters.add({ ...post.delivery, body: context.format.encode(post), reason });
  }

  context.onResults?.(written.saved);
  return {
    stored: written.saved,
    known,
    refused,
    excluded,
    billed: scores.billed,
    problem: scores.problem,
  };
}

function chooseClaim({ sources }: Context, { importing }: Pick<Run, 'importing'>): Claim {
  if (!importing) return 'new';
  // A file must leave some budget for the posts that are polled.
  return sources.some(({ name }) => name !== 'test') ? 'backlog' : 'all';
}

function keepLatestVersions(posts: readonly Post[]): Post[] {
  const latest = new Map<string, Post>();
  for (const post of posts) {
    const rival = latest.get(identifyPost(post));
    if (!rival || compareIds(post.version, rival.version) > 0) latest.set(identifyPost(post), post);
  }
  return [...latest.values()];
}

const explainTooLong = ({ text }: Post): string =>
  `The text has ${text.length} characters, and a table column holds ${MAX_TEXT_LENGTH}.`;

/** The figures of a batch's log line. */
export function summarizeAnalysis({
  stored,
  refused,
  excluded,
  billed,
  problem,
}: Analysis): Record<string, number | string | undefined> {
  const unscored = stored.filter((result) => result.status === 'unscored').length;
  return {
    stored: stored.length,
    unscored,
    skipped: excluded.length || undefined,
    deadLetters: refused.length,
    records: billed,
    problem: problem?.code,
  };
}
