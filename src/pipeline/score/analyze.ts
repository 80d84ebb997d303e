import type { Context, Run } from '../../domain/context.ts';
import type { Change } from '../../domain/ports/store.ts';
import { compareIds, identity, MAX_TEXT_LENGTH, type Post } from '../../domain/post.ts';
import type { Problem } from '../../domain/problem.ts';
import { isWaiting, postOf, type Result, refOf, toResult } from '../../domain/result.ts';
import { markOf } from '../../domain/rollup.ts';
import { iso } from '../../util/time.ts';
import { type Unwanted, unwantedOf, without } from './exclude.ts';
import { score } from './score.ts';

export interface Analysis {
  stored: Result[];
  /** What was stored of these posts before, by `identity`. */
  known: Map<string, Result>;
  /** Posts that storage cannot hold. They are among the dead letters now. */
  refused: { post: Post; reason: string }[];
  /** Posts that are too old to keep, or were removed. Nothing was paid for them. */
  unwanted: Unwanted[];
  billed: number;
  /** Why some were stored without a score. */
  problem?: Problem;
}

/** Scores and stores posts. A replay changes nothing and costs nothing. Throws only when storage is down. */
export async function analyze(
  context: Context,
  arrived: readonly Post[],
  run: Pick<Run, 'byHand' | 'importing'> = {},
): Promise<Analysis> {
  const { store, scorer, clock } = context;
  const latest = latestVersions(arrived);
  const known = await store.results.find(latest);
  const unwanted = await unwantedOf(
    context,
    latest.filter((post) => !known.has(identity(post))),
    run,
  );
  const posts = latest.filter(without(unwanted));
  const fresh = posts.filter((post) => {
    const result = known.get(identity(post));
    return !result || compareIds(post.version, result.version) > 0;
  });
  const storable = fresh.filter((post) => post.text.length <= MAX_TEXT_LENGTH);

  // A file must leave some budget for the posts that are polled.
  const yields = run.importing && context.sources.some(({ name }) => name !== 'test');
  const scores = await score(context, storable, { ...run, spender: yields ? 'backlog' : 'new' });
  const now = iso(clock());
  const changes = storable.map(
    (post): Change => ({
      result: toResult(post, scores.outcomeOf(post), scorer.name, now),
      etag: known.get(identity(post))?.etag,
    }),
  );
  const waiting = [...known.values(), ...changes.map(({ result }) => result)].filter(isWaiting);
  async function tellUpkeep(): Promise<void> {
    await store.backlog.add(waiting.map((result) => ({ ...refOf(result), tries: 0 })));
    await store.marks.add(posts.map(markOf));
  }

  // A crash may come just after the rows are written, and only a hub is sure to bring the same posts again.
  if (changes.length > 0 && posts.some((post) => !post.delivery)) await tellUpkeep();
  const written = await store.results.save(changes);
  scores.release();
  // After the rows, and on a replay too, because upkeep acts on the rows that it finds.
  await tellUpkeep();

  const refused = [
    ...fresh.filter((post) => post.text.length > MAX_TEXT_LENGTH).map((post) => ({ post, reason: tooLong(post) })),
    ...written.refused.map(({ result, reason }) => ({ post: postOf(result), reason })),
  ];
  for (const { post, reason } of refused) {
    await store.deadLetters.add({ ...post.delivery, body: context.format.encode(post), reason });
  }

  context.onResults?.(written.saved);
  return { stored: written.saved, known, refused, unwanted, billed: scores.billed, problem: scores.problem };
}

function latestVersions(posts: readonly Post[]): Post[] {
  const latest = new Map<string, Post>();
  for (const post of posts) {
    const rival = latest.get(identity(post));
    if (!rival || compareIds(post.version, rival.version) > 0) latest.set(identity(post), post);
  }
  return [...latest.values()];
}

const tooLong = ({ text }: Post): string =>
  `The text has ${text.length} characters, and a table column holds ${MAX_TEXT_LENGTH}.`;

/** The figures of a batch's log line. */
export function figuresOf({
  stored,
  refused,
  unwanted,
  billed,
  problem,
}: Analysis): Record<string, number | string | undefined> {
  const unscored = stored.filter((result) => result.status === 'unscored').length;
  return {
    stored: stored.length,
    unscored,
    skipped: unwanted.length || undefined,
    deadLetters: refused.length,
    records: billed,
    problem: problem?.code,
  };
}
