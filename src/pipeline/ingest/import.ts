import type { Context, Run } from '../../domain/context.ts';
import { compareIds, identifyPost, type Post } from '../../domain/post.ts';
import type { Problem } from '../../domain/problem.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { chunked } from '../../util/iterate.ts';
import { type Analysis, analyze } from '../score/analyze.ts';
import { findExcluded, without } from '../score/exclude.ts';
import { recordNewestImported } from './import-dates.ts';

/** A record of a file: a post, or why it is none. */
export type ImportRow = { line: number } & (ImportedPost | { skip: string });

interface ImportedPost {
  post: Post;
  /** Set when the post's key is the one that it was stored under, so that no other post can share it. */
  isExact?: boolean;
  /** What the first release may have stored for this record, where that differs. */
  formerly?: Post[];
}

export interface ImportReport {
  read: number;
  stored: number;
  /** Of those stored. */
  unscored: number;
  alreadyThere: number;
  /** Line numbers, by reason. */
  skipped: Map<string, number[]>;
  problem?: Problem;
}

const BATCH = 1000;

/** What stays of a text when another program saves its file. */
export const normalizeText = (text = ''): string => text.toWellFormed().normalize('NFKC').trim();

const listPosts = (rows: ImportRow[]): Post[] =>
  rows.flatMap((row) => ('post' in row ? row.post : []));

/** Leaves out the rows that the first release stored, under another key or with another text. */
async function dropFormerlyStored({ store }: Context, rows: ImportRow[]): Promise<ImportRow[]> {
  const listFormer = (row: ImportRow): Post[] => ('post' in row && row.formerly) || [];
  const former = rows.flatMap(listFormer);
  if (former.length === 0) return rows;
  const known = await store.results.find(former);
  const isTaken = (post: Post): boolean => known.has(identifyPost(post));
  const isStored = (post: Post): boolean =>
    isTaken(post) &&
    normalizeText(known.get(identifyPost(post))?.text) === normalizeText(post.text);
  const displaced = former.filter((post) => isTaken(post) && !isStored(post));
  for (const [key, result] of await store.results.find(displaced.map(withUniqueId)))
    known.set(key, result);
  const wasStored = (post: Post): boolean =>
    isTaken(post) && (isStored(post) || isStored(withUniqueId(post)));
  return rows.filter((row) => !listFormer(row).some(wasStored));
}

/** What importing these rows costs: the scorer's estimate, or else the most that it can. What is stored already costs none. */
export async function priceImport(
  context: Context,
  rows: AsyncIterable<ImportRow>,
): Promise<number> {
  const { store, scorer } = context;
  let records = 0;
  for await (const batch of chunked(rows, BATCH)) {
    const posts = listPosts(await dropFormerlyStored(context, batch));
    const known = await store.results.find([
      ...posts,
      ...posts.filter(mayShareId).map(withUniqueId),
    ]);
    const isKnown = (post: Post): boolean => {
      const result = known.get(identifyPost(post));
      if (!result) return false;
      if (!mayShareId(post)) return compareIds(post.version, result.version) <= 0;
      return normalizeText(result.text) === normalizeText(post.text);
    };
    const unknown = posts.filter((post) => !isKnown(post) && !isKnown(withUniqueId(post)));
    const excluded = await findExcluded(context, unknown, { importing: true });
    for (const post of unknown.filter(without(excluded)))
      records += (scorer.estimate ?? scorer.cost)?.(post) ?? 0;
  }
  return records;
}

/** Scores and stores posts without the hub. Like a replay, a second import changes nothing and costs nothing. */
export async function importRows(
  context: Context,
  rows: AsyncIterable<ImportRow>,
  run: Run,
): Promise<ImportReport> {
  const report: ImportReport = {
    read: 0,
    stored: 0,
    unscored: 0,
    alreadyThere: 0,
    skipped: new Map(),
  };
  const skip = (line: number, reason: string): void => {
    report.skipped.get(reason)?.push(line) ?? report.skipped.set(reason, [line]);
  };

  async function take(batch: ImportRow[]): Promise<void> {
    const fresh = await dropFormerlyStored(context, batch);
    await recordNewestImported(context, listPosts(fresh));
    const analyses = await analyzeWithCollisions(context, fresh, { ...run, importing: true });
    const stored = analyses.flatMap((analysis) => analysis.stored);
    const refused = new Map(
      analyses
        .flatMap((one) => [...one.refused, ...one.excluded])
        .map(({ post, reason }) => [identifyPost(post), reason]),
    );
    report.read += batch.length;
    report.stored += stored.length;
    report.unscored += stored.filter((result) => result.status === 'unscored').length;
    report.alreadyThere -= stored.length;
    report.problem = analyses.find((analysis) => analysis.problem)?.problem ?? report.problem;
    for (const row of batch) {
      const reason = 'skip' in row ? row.skip : refused.get(identifyPost(row.post));
      if (reason) skip(row.line, reason);
      else report.alreadyThere++;
    }
  }

  // One batch is read and scored while the one before is written, unless that one may hold a rival of its posts.
  let earlier = { done: Promise.resolve(), posts: new Set<string>() };
  try {
    for await (const batch of chunked(rows, BATCH)) {
      const posts = new Set(listPosts(batch).map(identifyPost));
      if ([...posts].some((post) => earlier.posts.has(post))) await earlier.done;
      const [before, done] = [earlier.done, take(batch)];
      // Its failure is thrown when it is awaited, and must not pass for unhandled until then.
      done.catch(() => {});
      earlier = { done, posts };
      await before;
      if (run.stop.aborted) break;
    }
  } finally {
    await earlier.done;
  }
  return report;
}

// A file's own ids may be row numbers, or cut to a spreadsheet's 15 digits.
const mayShareId = (post: Post): boolean => post.source === 'import';

const withUniqueId = (post: Post): Post => ({
  ...post,
  id: `${post.id}-${fingerprint(normalizeText(post.text)).slice(0, 8)}`,
});

/** A post whose id and date belong to another text is another post. */
async function analyzeWithCollisions(
  context: Context,
  rows: ImportRow[],
  run: Run,
): Promise<Analysis[]> {
  const posts = listPosts(rows);
  const first = await analyze(context, posts, run);
  const firstTexts = new Map(posts.toReversed().map((post) => [identifyPost(post), post.text]));
  const inexact = listPosts(rows.filter((row) => !('post' in row && row.isExact)));
  const rivals = inexact.filter((post) => {
    const holder = first.known.get(identifyPost(post))?.text ?? firstTexts.get(identifyPost(post));
    return mayShareId(post) && normalizeText(holder) !== normalizeText(post.text);
  });
  return rivals.length === 0
    ? [first]
    : [first, await analyze(context, rivals.map(withUniqueId), run)];
}
