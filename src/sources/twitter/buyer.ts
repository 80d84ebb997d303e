import type { Allowance, Grant } from '../../domain/ports/source.ts';
import { ProblemError } from '../../domain/problem.ts';
import type { TwitterApiSettings } from '../../settings/types.ts';
import { HOUR } from '../../util/time.ts';
import {
  type ClientOptions,
  freeRequest,
  PAGE_SIZE,
  type SearchRequest,
  searchClient,
  withRetries,
} from './client.ts';
import { readPost } from './post.ts';
import { REPEATED_PAGE } from './problems.ts';
import { contains } from './range.ts';
import { ReplyLost } from './refusal.ts';
import type { SearchPage } from './reply.ts';

const LONGEST_PAUSE = 2 * HOUR;

export interface Order extends Omit<SearchRequest, 'size'> {
  owed: boolean;
}

/** Fetches one page, or throws a `ProblemError`. Aborting `stop` ends the retries, but not a request that may be paid for. */
export type Buy = (order: Order, stop: AbortSignal) => Promise<SearchPage>;

/** Searches within a budget: books whatever X may have billed, and spends little while replies are of no use. */
export function pageBuyer(
  api: TwitterApiSettings,
  options: ClientOptions & { allowance: Allowance },
): Buy {
  const { allowance, clock } = options;
  const search = searchClient(api, options);
  /** Set while the last paid reply is one that never arrived. */
  let lost: ReplyLost | undefined;
  /** Set once a search of ids below `below` was answered with a repeated page. Newer ids may still be served well. */
  let repeating: { below: bigint; since: number; pausedUntil: number } | undefined;
  /** The ids served since the last request with no `nextToken`. */
  const served = new Set<bigint>();

  const isSuspect = ({ range }: Order): boolean =>
    repeating !== undefined && range.from < repeating.below;

  async function reserve(order: Order): Promise<Grant> {
    const most = lost || isSuspect(order) ? PAGE_SIZE.least : PAGE_SIZE.most;
    try {
      return await allowance.reserve({ least: PAGE_SIZE.least, most, owed: order.owed });
    } catch (error) {
      // A budget that went on lost replies must not pass for one that was well spent.
      throw lost && error instanceof ProblemError && error.problem.deferred
        ? new ProblemError(lost.problem)
        : error;
    }
  }

  async function attempt(order: Order): Promise<SearchPage> {
    // An outage then costs one page, however long it lasts.
    if (lost) await search(freeRequest(order.query, clock()));
    const grant = await reserve(order);
    let billed = 0;
    try {
      const found = await search({ ...order, size: grant.amount });
      billed = found.objects.length;
      lost = undefined;
      return found;
    } catch (error) {
      if (error instanceof ReplyLost) {
        billed = grant.amount;
        lost = error;
      }
      throw error;
    } finally {
      await grant.settle(billed);
    }
  }

  /** Whether a page has posts, and none that was asked for and is new. */
  function isRepeat({ range, nextToken }: Order, found: SearchPage): boolean {
    if (!nextToken) served.clear();
    // An edited post may be found by its first id.
    const firstIds = found.objects.flatMap((object) => readPost(object)?.id ?? []).map(BigInt);
    const ids = [...found.ids, ...firstIds];
    const hasNews = ids.some((id) => contains(range, id) && !served.has(id));
    for (const id of ids) served.add(id);
    if (ids.length > 0) return !hasNews;
    return found.objects.length > 0 && found.nextToken !== undefined;
  }

  return async (order, stop) => {
    const earlier = isSuspect(order) ? repeating : undefined;
    if (earlier && clock() < earlier.pausedUntil) throw new ProblemError(REPEATED_PAGE);
    const found = await withRetries(() => attempt(order), stop);
    if (!isRepeat(order, found)) {
      if (earlier) repeating = undefined;
      return found;
    }
    // Each pause is as long as the fault has lasted.
    const since = earlier?.since ?? clock();
    repeating = {
      below: order.range.to,
      since,
      pausedUntil: clock() + Math.min(clock() - since, LONGEST_PAUSE),
    };
    throw new ProblemError(REPEATED_PAGE);
  };
}
