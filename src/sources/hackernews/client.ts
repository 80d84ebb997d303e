import { z } from 'zod';
import { ProblemError } from '../../domain/problem.ts';
import { MEGABYTE, type NoReplyError, parseRetryAfter, sendRequest } from '../../util/http.ts';
import { tryParseJson } from '../../util/json.ts';
import { type Clock, HOUR, iso, MINUTE, SECOND } from '../../util/time.ts';
import { retryUnlessHeld } from '../retry.ts';
import { getTime, Item } from './item.ts';

/** Nothing past a search's first 1,000 hits can be had, so only first pages are asked for. */
const PAGE_SIZE = 1000;
const MAX_BYTES = 30 * MEGABYTE;
const USUAL_WAIT = 15 * MINUTE;

/** Left to itself, the search forgives typos, completes the last word, and looks in user names. */
const EXACTLY = {
  typoTolerance: 'false',
  queryType: 'prefixNone',
  restrictSearchableAttributes: 'title,story_text,comment_text,url',
};

const Reply = z.object({ hits: z.array(Item), hitsPerPage: z.int().min(1).catch(PAGE_SIZE) });

export interface HackerNewsClient {
  /** The newest items that may have the keyword. Both times are included. A full page may have left older ones out. */
  search(keyword: string, from: number, to: number): Promise<{ items: Item[]; isFull: boolean }>;
  /** When the newest item in the index was written, whatever it is about. */
  findNewest(): Promise<number | undefined>;
}

export function createClient(url: string, clock: Clock): HackerNewsClient {
  const { host } = new URL(url);

  const unavailable = (why: string): ProblemError =>
    new ProblemError({
      code: 'hackernews-unavailable',
      message: `No search results came from ${host} (${why}).`,
      cure: 'The next poll tries again. If this lasts, check the network and HACKERNEWS_API_URL.',
    });

  function limited(status: number, retryAfter: string | null): ProblemError {
    const wait = Math.min(parseRetryAfter(retryAfter, clock()) ?? USUAL_WAIT, HOUR);
    const holdUntil = iso(clock() + wait);
    return new ProblemError({
      code: 'hackernews-rate-limit',
      message: `${host} refuses more requests from this address (HTTP ${status}).`,
      cure: `Reading resumes at ${holdUntil}. If this lasts, see what else on this network uses that search, or check HACKERNEWS_API_URL.`,
      deferred: true,
      holdUntil,
      firm: true,
    });
  }

  async function getOnce(query: URLSearchParams): Promise<z.infer<typeof Reply>> {
    const { status, headers, text } = await sendRequest(`${url}/api/v1/search_by_date?${query}`, {
      headers: { 'user-agent': 'Moodwire' },
      maxBytes: MAX_BYTES,
    }).catch((error: NoReplyError) => Promise.reject(unavailable(error.message)));
    // Which of the two it sends past its limit is not documented.
    if (status === 429 || status === 403) throw limited(status, headers.get('retry-after'));
    if (status !== 200) throw unavailable(`HTTP ${status}`);
    const { data } = Reply.safeParse(tryParseJson(text()));
    if (!data) throw unavailable('it does not answer like the search of Hacker News');
    return data;
  }

  async function find(parameters: Record<string, string>, from: number, to: number) {
    const [first, last] = [Math.ceil(from / SECOND), Math.floor(to / SECOND)];
    const query = new URLSearchParams({
      ...parameters,
      tags: '(story,comment)',
      numericFilters: `created_at_i>=${first},created_at_i<=${last}`,
    });
    const { hits, hitsPerPage } = await retryUnlessHeld(() => getOnce(query));
    // Paging by time would never end.
    if (hits.some(({ created_at_i: second }) => second < first || second > last))
      throw unavailable('it sent items from outside the time that was asked for');
    return { items: hits, isFull: hits.length >= hitsPerPage };
  }

  return {
    search: (keyword, from, to) =>
      find({ query: quote(keyword), hitsPerPage: String(PAGE_SIZE), ...EXACTLY }, from, to),
    async findNewest() {
      const [newest] = (await find({ hitsPerPage: '1' }, 0, clock())).items;
      return newest && getTime(newest);
    },
  };
}

/** As one phrase, in which a minus leaves nothing out. A keyword matches with or without its `#`. */
function quote(keyword: string): string {
  const words = keyword.replace(/["\\]/g, ' ').replace(/(^|\s)[#＃]+/g, '$1');
  return `"${words.trim()}"`;
}
