import { HTTPException } from 'hono/http-exception';
import type { Context } from '../domain/context.ts';
import type { Store } from '../domain/ports/store.ts';
import { InputError } from '../domain/problem.ts';
import type { Result } from '../domain/result.ts';
import { listMatching, type PostFilter } from '../queries/matching.ts';
import { ceilTo, DAY, floorTo, iso, LAST_DAY, SECOND } from '../util/time.ts';
import { type ExportFormat, exportHeaders, formatExport } from './download.ts';

export interface ExportLimits {
  posts: number;
  megabytes: number;
  seconds: number;
}

const CURE = 'Choose a shorter period, or run `moodwire results`, which has no limit.';

function refuseAsTooBig(limit: string): never {
  throw new InputError(`This export is over the limit of ${limit}. ${CURE}`);
}

/**
 * Gathers the whole export before it answers, for a host that cannot slow a response down or cut one off.
 * Every failure is then a status, and the length lets a client notice a broken connection.
 */
export async function downloadBounded(
  context: Context,
  filter: PostFilter,
  format: ExportFormat,
  limits: ExportLimits,
): Promise<Response> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  await runWithDeadline(limits.seconds, async (deadline) => {
    checkPostCount(await countSurePosts(context.store, filter), limits);
    for await (const chunk of formatExport(
      listWithinLimits(context, filter, limits, deadline),
      format,
    )) {
      bytes += chunk.length;
      if (bytes > limits.megabytes * 1e6) refuseAsTooBig(`${limits.megabytes} MB`);
      chunks.push(chunk);
    }
  });

  // A Blob or one Buffer would be a second copy in memory.
  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk);
      controller.close();
    },
  });
  return new Response(body, {
    headers: { ...exportHeaders(filter, format), 'content-length': String(bytes) },
  });
}

function checkPostCount(count: number, limits: ExportLimits): void {
  if (count > limits.posts) refuseAsTooBig(`${limits.posts.toLocaleString('en')} posts`);
}

/** How many posts the export has at least, by the rollups of its whole days, so that a huge one is refused unread. */
async function countSurePosts(
  store: Store,
  { topic, source, from, to, relevant, ...otherFilters }: PostFilter,
): Promise<number> {
  if (relevant === 'false' || Object.values(otherFilters).some(Boolean)) return 0;
  const start = from ? ceilTo(DAY, Date.parse(from)) : 0;
  const end = to ? floorTo(DAY, Date.parse(to)) : LAST_DAY;
  if (start >= end) return 0;

  let count = 0;
  for (const name of topic ? [topic] : await store.results.topics()) {
    const days = await store.rollups.list({
      topic: name,
      source,
      period: 'day',
      from: iso(start),
      to: iso(end),
    });
    // Retention has removed posts of a frozen day.
    for (const day of days) if (!day.frozen) count += day.total;
  }
  return count;
}

async function* listWithinLimits(
  context: Context,
  filter: PostFilter,
  limits: ExportLimits,
  deadline: AbortSignal,
): AsyncIterable<Result> {
  let count = 0;
  for await (const result of listMatching(context, filter, deadline)) {
    checkPostCount(++count, limits);
    yield result;
  }
}

/** Answers at the deadline even while storage hangs, and tells `work` to stop. */
function runWithDeadline(
  seconds: number,
  work: (deadline: AbortSignal) => Promise<void>,
): Promise<void> {
  const deadline = new AbortController();
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      reject(
        new HTTPException(503, {
          message: `This export was not ready within ${seconds} seconds. ${CURE}`,
        }),
      );
      deadline.abort();
    }, seconds * SECOND);
    work(deadline.signal)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}
