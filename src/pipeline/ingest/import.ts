import type { Context, Run } from '../../domain/context.ts';
import { identity, type Post } from '../../domain/post.ts';
import type { Problem } from '../../domain/problem.ts';
import { digest } from '../../util/fingerprint.ts';
import { chunked } from '../../util/iterate.ts';
import { type Analysis, analyze } from '../score/analyze.ts';
import { unwantedOf, without } from '../score/exclude.ts';

/** A record of a file: a post, or why it is none. */
export type Row = { line: number } & ({ post: Post } | { skip: string });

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
export const gistOf = (text = ''): string => text.toWellFormed().normalize('NFKC').trim();

const postsIn = (rows: Row[]): Post[] => rows.flatMap((row) => ('post' in row ? row.post : []));

/** The most text records that importing these rows can cost. What is stored already costs none. */
export async function costOfImport(context: Context, rows: AsyncIterable<Row>): Promise<number> {
  const { store, scorer } = context;
  let records = 0;
  for await (const batch of chunked(rows, BATCH)) {
    const posts = postsIn(batch);
    const known = await store.results.find([...posts, ...posts.filter(mayShareId).map(setApart)]);
    const isKnown = (post: Post): boolean => gistOf(known.get(identity(post))?.text) === gistOf(post.text);
    const unknown = posts.filter((post) => !isKnown(post) && !isKnown(setApart(post)));
    const unwanted = await unwantedOf(context, unknown, { importing: true });
    for (const post of unknown.filter(without(unwanted))) records += scorer.cost?.(post) ?? 0;
  }
  return records;
}

/** Scores and stores posts without the hub. Like a replay, a second import changes nothing and costs nothing. */
export async function importRows(context: Context, rows: AsyncIterable<Row>, run: Run): Promise<ImportReport> {
  const report: ImportReport = { read: 0, stored: 0, unscored: 0, alreadyThere: 0, skipped: new Map() };
  const skip = (line: number, reason: string): void => {
    report.skipped.get(reason)?.push(line) ?? report.skipped.set(reason, [line]);
  };

  async function take(batch: Row[]): Promise<void> {
    await noteImport(context, postsIn(batch));
    const analyses = await analyzeApart(context, postsIn(batch), { ...run, importing: true });
    const stored = analyses.flatMap((analysis) => analysis.stored);
    const refused = new Map(
      analyses.flatMap((one) => [...one.refused, ...one.unwanted]).map(({ post, reason }) => [identity(post), reason]),
    );
    report.read += batch.length;
    report.stored += stored.length;
    report.unscored += stored.filter((result) => result.status === 'unscored').length;
    report.alreadyThere -= stored.length;
    report.problem = analyses.find((analysis) => analysis.problem)?.problem ?? report.problem;
    for (const row of batch) {
      const reason = 'skip' in row ? row.skip : refused.get(identity(row.post));
      if (reason) skip(row.line, reason);
      else report.alreadyThere++;
    }
  }

  // One batch is read and scored while the one before is written, unless that one may hold a rival of its posts.
  let earlier = { done: Promise.resolve(), posts: new Set<string>() };
  try {
    for await (const batch of chunked(rows, BATCH)) {
      const posts = new Set(postsIn(batch).map(identity));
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

/** The date that a file's undated posts were given before, if the file is known by one of its landmarks. */
export async function dateGivenTo({ store }: Context, topic: string, landmarks: string[]): Promise<string | undefined> {
  const dates = await Promise.all(landmarks.map((text) => store.imports.get(digest(topic, text))));
  return dates.find(Boolean);
}

export async function rememberDate(
  { store }: Context,
  topic: string,
  landmarks: string[],
  date: string,
): Promise<void> {
  for (const text of landmarks) await store.imports.update(digest(topic, text), (known) => (known ? undefined : date));
}

export const importKey = (topic: string): string => `newest_${topic}`;

/** X's own files add to the counts of polled posts, which the detectors must not take for a spike. */
async function noteImport({ store }: Context, posts: Post[]): Promise<void> {
  const [newest] = posts
    .filter(({ source }) => source !== 'import')
    .sort((a, b) => b.createdAt.localeCompare(a.createdAt));
  if (!newest) return;
  await store.imports.update(importKey(newest.topic), (time = '') =>
    time < newest.createdAt ? newest.createdAt : undefined,
  );
}

// A file's own ids may be row numbers, or cut to a spreadsheet's 15 digits.
const mayShareId = (post: Post): boolean => post.source === 'import';

const setApart = (post: Post): Post => ({ ...post, id: `${post.id}-${digest(gistOf(post.text)).slice(0, 8)}` });

/** A post whose id and date belong to another text is another post. */
async function analyzeApart(context: Context, posts: Post[], run: Run): Promise<Analysis[]> {
  const first = await analyze(context, posts, run);
  const firstTexts = new Map(posts.toReversed().map((post) => [identity(post), post.text]));
  const rivals = posts.filter((post) => {
    const holder = first.known.get(identity(post))?.text ?? firstTexts.get(identity(post));
    return mayShareId(post) && gistOf(holder) !== gistOf(post.text);
  });
  return rivals.length === 0 ? [first] : [first, await analyze(context, rivals.map(setApart), run)];
}
