import type { Grant } from '../../domain/ports/budget.ts';
import { ProblemError } from '../../domain/problem.ts';
import { HOUR } from '../../util/time.ts';
import { type Allowance, isOutOfBudget, type Purpose } from './allowance.ts';
import {
  buildFreeRequest,
  type ClientOptions,
  createSearchClient,
  PAGE_SIZE,
  type SearchRequest,
  withRetries,
} from './client.ts';
import { readPost } from './post.ts';
import { REPEATED_PAGE } from './problems.ts';
import { contains } from './range.ts';
import { ReplyLostError } from './refusal.ts';
import type { SearchPage } from './reply.ts';
import type { TwitterApiSettings } from './settings.ts';

const MAX_PAUSE = 2 * HOUR;

export interface PageRequest extends Omit<SearchRequest, 'size'> {
  purpose: Purpose;
  /** A full page, unless this asks for fewer. */
  most?: number;
}

/** Fetches one page, or throws a `ProblemError`. Aborting `stop` ends the retries, but not a request that may be paid for. */
export type BuyPage = (request: PageRequest, stop: AbortSignal) => Promise<SearchPage>;

/** Searches within a budget: books whatever X may have billed, and spends little while replies are of no use. */
export function createPageBuyer(
  api: TwitterApiSettings,
  options: ClientOptions & { allowance: Allowance },
): BuyPage {
  const { allowance, clock } = options;
  const search = createSearchClient(api, options);
  /** Set while the last paid reply is one that never arrived. */
  let lost: ReplyLostError | undefined;
  /** Set once a search of ids below `below` was answered with a repeated page. Newer ids may still be served well. */
  let repeating: { below: bigint; since: number; pausedUntil: number } | undefined;
  /** The ids served since the last request with no `nextToken`. */
  const served = new Set<bigint>();

  const isSuspect = ({ range }: PageRequest): boolean =>
    repeating !== undefined && range.from < repeating.below;

  async function reserve(request: PageRequest): Promise<Grant> {
    const { purpose, most: wanted = PAGE_SIZE.max } = request;
    const most = lost || isSuspect(request) ? PAGE_SIZE.min : Math.min(wanted, PAGE_SIZE.max);
    try {
      return await allowance.reserve({ least: PAGE_SIZE.min, most, purpose });
    } catch (error) {
      // A budget that went on lost replies must not pass for one that was well spent.
      if (lost && isOutOfBudget(error)) throw new ProblemError(lost.problem);
      throw error;
    }
  }

  async function attempt(request: PageRequest): Promise<SearchPage> {
    // An outage then costs one page, however long it lasts.
    if (lost) await search(buildFreeRequest(request.query, clock()));
    const grant = await reserve(request);
    let billed = 0;
    try {
      const found = await search({ ...request, size: grant.amount });
      billed = found.objects.length;
      lost = undefined;
      return found;
    } catch (error) {
      if (error instanceof ReplyLostError) {
        billed = grant.amount;
        lost = error;
      }
      throw error;
    } finally {
      await grant.settle(billed);
    }
  }

  /** Whether a page has posts, and none that was asked for and is new. */
  function isRepeat({ range, nextToken }: PageRequest, found: SearchPage): boolean {
    if (!nextToken) served.clear();
    // An edited post may be found by its first id.
    const firstIds = found.objects.flatMap((object) => readPost(object)?.id ?? []).map(BigInt);
    const ids = [...found.ids, ...firstIds];
    const hasNewPosts = ids.some((id) => contains(range, id) && !served.has(id));
    for (const id of ids) served.add(id);
    if (ids.length > 0) return !hasNewPosts;
    return found.objects.length > 0 && found.nextToken !== undefined;
  }

  return async (request, stop) => {
    const earlier = isSuspect(request) ? repeating : undefined;
    if (earlier && clock() < earlier.pausedUntil) throw new ProblemError(REPEATED_PAGE);
    const found = await withRetries(() => attempt(request), stop);
    if (!isRepeat(request, found)) {
      if (earlier) repeating = undefined;
      return found;
    }
    // Each pause is as long as the fault has lasted.
    const since = earlier?.since ?? clock();
    const pauseMs = Math.min(clock() - since, MAX_PAUSE);
    repeating = { below: request.range.to, since, pausedUntil: clock() + pauseMs };
    throw new ProblemError(REPEATED_PAGE);
  };
}
