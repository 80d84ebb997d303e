import pRetry from 'p-retry';
import { type Clock, HOUR, SECOND } from '../../util/time.ts';
import { idAt } from './ids.ts';
import { fullQuery } from './query.ts';
import type { IdRange } from './range.ts';
import { classifyRefusal, FieldsRefusedError, TransientError } from './refusal.ts';
import { parseSearchPage, type SearchPage } from './reply.ts';
import type { TwitterApiSettings, TwitterSubscription } from './settings.ts';
import { send } from './transport.ts';

/** X's limits on `max_results`. */
export const PAGE_SIZE = { min: 10, max: 100 };

const TWEET_FIELDS = {
  'tweet.fields': 'author_id,edit_history_tweet_ids,lang,note_tweet,referenced_tweets',
};
// In this vocabulary the author and the references are expansions, which X would charge for.
const POST_FIELDS = { 'post.fields': 'lang,note_post' };
type Fields = typeof TWEET_FIELDS | typeof POST_FIELDS;

export interface ClientOptions {
  clock: Clock;
  /** The deadline for each attempt at a request. */
  timeoutMs?: number;
}

export interface SearchRequest {
  query: string;
  range: IdRange;
  size: number;
  nextToken?: string;
}

/** Makes one attempt to fetch a page, or throws a `ProblemError`. */
export type Search = (request: SearchRequest) => Promise<SearchPage>;

export function createSearchClient(
  api: TwitterApiSettings,
  { clock, timeoutMs = 15 * SECOND }: ClientOptions,
): Search {
  let accepted: Fields = TWEET_FIELDS;

  async function ask(
    { query, range, size, nextToken }: SearchRequest,
    fields: Fields,
  ): Promise<SearchPage> {
    // Both of X's bounds are exclusive, and a range includes its `from`.
    const bounds = { since_id: String(range.from - 1n), until_id: String(range.to) };
    const reply = await send(
      api,
      { query, ...bounds, max_results: size, next_token: nextToken, ...fields },
      timeoutMs,
    );
    const found = parseSearchPage(reply);
    if (!found) throw classifyRefusal(reply, api.credentials, clock());
    accepted = fields;
    return found;
  }

  return async (request) => {
    try {
      return await ask(request, accepted);
    } catch (error) {
      if (!(error instanceof FieldsRefusedError)) throw error;
      return ask(request, accepted === TWEET_FIELDS ? POST_FIELDS : TWEET_FIELDS);
    }
  };
}

/** Makes up to three attempts while the fault may pass, and no more once `stop` is aborted. */
export function withRetries<T>(attempt: () => Promise<T>, stop?: AbortSignal): Promise<T> {
  return pRetry(attempt, {
    retries: 2,
    minTimeout: 100,
    factor: 4,
    shouldRetry: ({ error }) => error instanceof TransientError && !stop?.aborted,
  });
}

/** A search that costs nothing, since no id lies in its range. */
export function buildFreeRequest(query: string, now: number): SearchRequest {
  const id = idAt(now - HOUR);
  return { query, range: { from: id, to: id }, size: PAGE_SIZE.min };
}

/** Tries a subscription's address, credentials and query for free, and throws what a poll would. */
export async function searchOnce(
  subscription: TwitterSubscription,
  options: ClientOptions,
): Promise<void> {
  const search = createSearchClient(subscription.api, options);
  const request = buildFreeRequest(fullQuery(subscription), options.clock());
  await withRetries(() => search(request));
}
