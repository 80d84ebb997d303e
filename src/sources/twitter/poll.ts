import type { Page, TopicSize } from '../../domain/ports/source.ts';
import type { Post } from '../../domain/post.ts';
import { ProblemError } from '../../domain/problem.ts';
import { type Clock, MINUTE } from '../../util/time.ts';
import type { BuyPage, PageRequest } from './buyer.ts';
import { type CursorUpdate, expire, type SearchCursor } from './cursor.ts';
import { horizonAfterRefusal } from './horizon.ts';
import { toPost } from './post.ts';
import { rateLimited } from './problems.ts';
import type { Served } from './range.ts';
import { RangeRefusedError } from './refusal.ts';
import type { SearchPage } from './reply.ts';
import { toProgress } from './saved-cursor.ts';

/** X indexes some posts late, so the last minute is left to the next poll. */
export const INDEXING_DELAY = MINUTE;

export const MAX_EMPTY_PAGES = 25;

/** One poll's working state. Only the cursor outlives it. */
export interface Poll {
  topic: string;
  query: string;
  cursor: SearchCursor;
  /** Where the bound stood at the start: ranges above it are new, and ranges below it are owed. */
  newFrom: bigint;
  /** The topic's rates take in the posts below this id already. */
  observedTo: bigint;
  /** No id from here up is asked for. */
  ceiling: bigint;
  stop: AbortSignal;
  clock: Clock;
  buy: BuyPage;
  describeSize(cursor: SearchCursor): TopicSize | undefined;
}

export function applyUpdate(
  poll: Poll,
  { cursor, gaps, volumes }: CursorUpdate,
  posts: Post[] = [],
): Page {
  poll.cursor = cursor;
  const size = poll.describeSize(cursor);
  return {
    posts,
    ...toProgress(cursor),
    ...(gaps.length > 0 && { gaps }),
    ...(volumes && { volumes }),
    ...(size && { size }),
  };
}

/** Asks for the top of a range until a reply moves the cursor, and returns whether one did. `record` says what a reply changes. */
export async function* readPage(
  poll: Poll,
  request: Omit<PageRequest, 'query' | 'nextToken'>,
  record: (found: SearchPage) => CursorUpdate | undefined,
): AsyncGenerator<Page, boolean> {
  const { query, clock } = poll;
  let nextToken: string | undefined;
  for (let asked = 0; asked < MAX_EMPTY_PAGES && !poll.stop.aborted; asked++) {
    let found: SearchPage;
    try {
      found = await poll.buy({ ...request, query, nextToken }, poll.stop);
    } catch (error) {
      if (!(error instanceof RangeRefusedError)) throw error;
      const horizon = horizonAfterRefusal(request.range, error.limit, clock());
      if (!horizon) throw error;
      yield applyUpdate(poll, expire(poll.cursor, horizon));
      return true;
    }

    const posts = found.objects.flatMap((object) => toPost(object, poll.topic) ?? []);
    const update = record(found);
    if (update || posts.length > 0)
      yield applyUpdate(poll, update ?? { cursor: poll.cursor, gaps: [] }, posts);
    // Even if this topic is done, so that the hold reaches every other topic and process.
    if (found.limitedUntil && found.limitedUntil > clock()) {
      throw new ProblemError(rateLimited(found.limitedUntil, clock()));
    }
    if (update) return true;
    nextToken = found.nextToken;
  }
  return false;
}

export const toServed = ({ ids, nextToken }: SearchPage): Served => ({
  ids,
  last: !nextToken,
});
