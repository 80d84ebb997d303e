import type { Allowance, Page, Source } from '../../domain/ports/source.ts';
import type { Post } from '../../domain/post.ts';
import { ProblemError } from '../../domain/problem.ts';
import type { TwitterFeed } from '../../settings/types.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../util/time.ts';
import { pageBuyer } from './buyer.ts';
import { type ClientOptions, searchOnce } from './client.ts';
import { advance, type Cursor, expire, type Move, nextRange } from './cursor.ts';
import { horizonAfterRefusal, horizonAt } from './horizon.ts';
import { higher, idAt, lower } from './ids.ts';
import { toPost } from './post.ts';
import { EMPTY_PAGES, rateLimited } from './problems.ts';
import { parseCursor, toProgress } from './progress.ts';
import { fullQuery } from './query.ts';
import { reviewQuery } from './query-review.ts';
import type { Range } from './range.ts';
import { RangeRefused } from './refusal.ts';
import type { SearchPage } from './reply.ts';

// X indexes some posts late, so the last minute is left to the next poll.
const INDEXING_DELAY = MINUTE;
const CLOCK_SLACK = 10 * SECOND;

export const MAX_EMPTY_PAGES = 25;

/** One poll's working state. Only the cursor outlives it. */
interface Poll {
  cursor: Cursor;
  /** Where the bound stood at the start: ranges above it are new, and ranges below it are owed. */
  newFrom: bigint;
  /** No id from here up is asked for. */
  ceiling: bigint;
  stop: AbortSignal;
}

/** A topic's posts from X's recent search: first what is new since the last poll, then what is still owed. */
export function twitterSource(
  feed: TwitterFeed,
  deps: ClientOptions & { allowance: Allowance; retentionDays?: number },
): Source {
  const { clock, retentionDays = Infinity } = deps;
  const buy = pageBuyer(feed.api, deps);

  async function* read(saved: unknown, stop: AbortSignal): AsyncIterable<Page> {
    const now = clock();
    const cursor =
      saved === undefined
        ? firstCursor(now, Math.min(feed.lookbackHours, 24 * retentionDays))
        : parseCursor(saved);
    // If the clock has gone back, nothing is new until it passes the bound again.
    const ceiling = higher(idAt(now - INDEXING_DELAY), cursor.bound);
    const poll: Poll = { cursor, newFrom: cursor.bound, ceiling, stop };

    // A post that would not be kept is not worth buying.
    const kept = idAt(Math.max(0, now - retentionDays * DAY));
    const aged =
      kept > horizonAt(now)
        ? expire(cursor, kept, 'It passed RETENTION_DAYS unread.')
        : expire(cursor, horizonAt(now));
    if (aged.gaps.length > 0) yield turnPage(poll, aged);

    let skipped = false;
    while (!stop.aborted) {
      const range = nextRange(poll.cursor, poll.ceiling);
      if (!range) break;
      if (yield* readFrom(poll, range)) continue;
      // One stubborn range must not keep older ones waiting until they expire.
      poll.ceiling = range.from;
      skipped = true;
    }
    if (skipped && !stop.aborted) throw new ProblemError(EMPTY_PAGES);
  }

  /** Asks for the top of a range until a reply moves the cursor, and returns whether one did. */
  async function* readFrom(poll: Poll, range: Range): AsyncGenerator<Page, boolean> {
    const query = fullQuery(feed);
    const owed = range.to <= poll.newFrom;
    let nextToken: string | undefined;
    for (let asked = 0; asked < MAX_EMPTY_PAGES && !poll.stop.aborted; asked++) {
      let found: SearchPage;
      try {
        found = await buy({ query, range, nextToken, owed }, poll.stop);
      } catch (error) {
        const horizon =
          error instanceof RangeRefused && horizonAfterRefusal(range, error.limit, clock());
        if (!horizon) throw error;
        yield turnPage(poll, expire(poll.cursor, horizon));
        return true;
      }

      const posts = found.objects.flatMap((object) => toPost(object, feed.topic) ?? []);
      const move = advance(poll.cursor, indexedPart(poll, range, found), {
        ids: found.ids,
        last: !found.nextToken,
      });
      if (move || posts.length > 0)
        yield turnPage(poll, move ?? { cursor: poll.cursor, gaps: [] }, posts);
      // Even if this topic is done, so that the hold reaches every other topic and process.
      if (found.limitedUntil && found.limitedUntil > clock()) {
        throw new ProblemError(rateLimited(found.limitedUntil, clock()));
      }
      if (move) return true;
      nextToken = found.nextToken;
    }
    return false;
  }

  async function check(): Promise<string | undefined> {
    await searchOnce(feed, deps);
    return reviewQuery(feed);
  }

  const account = fingerprint(feed.api.url, ...Object.values(feed.api.credentials));
  return { name: 'twitter', topic: feed.topic, account, read, check };
}

function firstCursor(now: number, lookbackHours: number): Cursor {
  const start = higher(idAt(now - lookbackHours * HOUR), horizonAt(now));
  // With no lookback there must still be something to ask for, or no cursor would ever be saved.
  return { bound: lower(start, idAt(now - INDEXING_DELAY - 1)), owed: [] };
}

/** A clock that runs fast asks for posts not yet written, and the cursor must not pass those. */
function indexedPart(poll: Poll, range: Range, { sentAt }: SearchPage): Range {
  const isNew = range.to > poll.cursor.bound;
  if (!isNew || !sentAt || range.to <= idAt(sentAt - INDEXING_DELAY + CLOCK_SLACK)) return range;
  poll.ceiling = higher(range.from, idAt(sentAt - INDEXING_DELAY));
  return { ...range, to: poll.ceiling };
}

function turnPage(poll: Poll, { cursor, gaps }: Move, posts: Post[] = []): Page {
  poll.cursor = cursor;
  return { posts, ...toProgress(cursor), ...(gaps.length > 0 && { gaps }) };
}
