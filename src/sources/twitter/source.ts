import type { Allowance, Page, Source } from '../../domain/ports/source.ts';
import type { Post } from '../../domain/post.ts';
import { ProblemError } from '../../domain/problem.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../util/time.ts';
import { createPageBuyer } from './buyer.ts';
import { type ClientOptions, searchOnce } from './client.ts';
import { advance, type CursorUpdate, expire, nextRange, type SearchCursor } from './cursor.ts';
import { horizonAfterRefusal, horizonAt } from './horizon.ts';
import { idAt, maxId, minId } from './ids.ts';
import { toPost } from './post.ts';
import { EMPTY_PAGES, rateLimited } from './problems.ts';
import { parseCursor, toProgress } from './progress.ts';
import { fullQuery } from './query.ts';
import { reviewQuery } from './query-review.ts';
import type { IdRange } from './range.ts';
import { RangeRefusedError } from './refusal.ts';
import type { SearchPage } from './reply.ts';
import type { TwitterSubscription } from './settings.ts';

// X indexes some posts late, so the last minute is left to the next poll.
const INDEXING_DELAY = MINUTE;
const CLOCK_SLACK = 10 * SECOND;

export const MAX_EMPTY_PAGES = 25;

/** One poll's working state. Only the cursor outlives it. */
interface Poll {
  cursor: SearchCursor;
  /** Where the bound stood at the start: ranges above it are new, and ranges below it are owed. */
  newFrom: bigint;
  /** No id from here up is asked for. */
  ceiling: bigint;
  stop: AbortSignal;
}

/** A topic's posts from X's recent search: first what is new since the last poll, then what is still owed. */
export function twitterSource(
  subscription: TwitterSubscription,
  deps: ClientOptions & { allowance: Allowance; retentionDays?: number },
): Source {
  const { clock, retentionDays = Infinity } = deps;
  const buy = createPageBuyer(subscription.api, deps);

  async function* read(saved: unknown, stop: AbortSignal): AsyncIterable<Page> {
    const now = clock();
    const lookbackHours = Math.min(subscription.lookbackHours, 24 * retentionDays);
    const cursor = saved === undefined ? createFirstCursor(now, lookbackHours) : parseCursor(saved);
    // If the clock has gone back, nothing is new until it passes the bound again.
    const ceiling = maxId(idAt(now - INDEXING_DELAY), cursor.bound);
    const poll: Poll = { cursor, newFrom: cursor.bound, ceiling, stop };

    // A post that would not be kept is not worth buying.
    const kept = idAt(Math.max(0, now - retentionDays * DAY));
    const aged =
      kept > horizonAt(now)
        ? expire(cursor, kept, 'It passed RETENTION_DAYS unread.')
        : expire(cursor, horizonAt(now));
    if (aged.gaps.length > 0) yield applyUpdate(poll, aged);

    let skipped = false;
    while (!stop.aborted) {
      const range = nextRange(poll.cursor, poll.ceiling);
      if (!range) break;
      const hasAdvanced = yield* readFrom(poll, range);
      if (hasAdvanced) continue;
      // One stubborn range must not keep older ones waiting until they expire.
      poll.ceiling = range.from;
      skipped = true;
    }
    if (skipped && !stop.aborted) throw new ProblemError(EMPTY_PAGES);
  }

  /** Asks for the top of a range until a reply moves the cursor, and returns whether one did. */
  async function* readFrom(poll: Poll, range: IdRange): AsyncGenerator<Page, boolean> {
    const query = fullQuery(subscription);
    const owed = range.to <= poll.newFrom;
    let nextToken: string | undefined;
    for (let asked = 0; asked < MAX_EMPTY_PAGES && !poll.stop.aborted; asked++) {
      let found: SearchPage;
      try {
        found = await buy({ query, range, nextToken, owed }, poll.stop);
      } catch (error) {
        if (!(error instanceof RangeRefusedError)) throw error;
        const horizon = horizonAfterRefusal(range, error.limit, clock());
        if (!horizon) throw error;
        yield applyUpdate(poll, expire(poll.cursor, horizon));
        return true;
      }

      const posts = found.objects.flatMap((object) => toPost(object, subscription.topic) ?? []);
      const searched = clipToIndexed(poll, range, found);
      const update = advance(poll.cursor, searched, { ids: found.ids, last: !found.nextToken });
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

  async function check(): Promise<string | undefined> {
    await searchOnce(subscription, deps);
    return reviewQuery(subscription);
  }

  const account = fingerprint(subscription.api.url, ...Object.values(subscription.api.credentials));
  return { name: 'twitter', topic: subscription.topic, account, read, check };
}

function createFirstCursor(now: number, lookbackHours: number): SearchCursor {
  const start = maxId(idAt(now - lookbackHours * HOUR), horizonAt(now));
  // With no lookback there must still be something to ask for, or no cursor would ever be saved.
  return { bound: minId(start, idAt(now - INDEXING_DELAY - 1)), owed: [] };
}

/** A clock that runs fast asks for posts not yet written, and the cursor must not pass those. */
function clipToIndexed(poll: Poll, range: IdRange, { sentAt }: SearchPage): IdRange {
  const isNew = range.to > poll.cursor.bound;
  if (!isNew || !sentAt) return range;
  const isIndexed = range.to <= idAt(sentAt - INDEXING_DELAY + CLOCK_SLACK);
  if (isIndexed) return range;
  poll.ceiling = maxId(range.from, idAt(sentAt - INDEXING_DELAY));
  return { ...range, to: poll.ceiling };
}

function applyUpdate(poll: Poll, { cursor, gaps }: CursorUpdate, posts: Post[] = []): Page {
  poll.cursor = cursor;
  return { posts, ...toProgress(cursor), ...(gaps.length > 0 && { gaps }) };
}
