import { z } from 'zod';
import { getMessage, quoteService } from '../../../domain/problem.ts';
import { tryParseJson } from '../../../util/json.ts';
import { HOUR, iso, MINUTE } from '../../../util/time.ts';
import type { Allowance } from '../allowance.ts';
import { sendAsApp } from '../app-token.ts';
import type { ClientOptions } from '../client.ts';
import type { CountRefusal } from '../cursor.ts';
import type { Times } from '../range.ts';
import { quoteRefusal } from '../refusal.ts';
import type { Reply } from '../reply.ts';
import type { TwitterApiSettings } from '../settings.ts';
import { createMinutes, type Minutes } from './minutes.ts';

/** X's guide promises a week in one reply, and its specification allows pages. Each is paid for. */
const MAX_PAGES = 30;

const postCount = z.int().nonnegative();
const start = z.iso.datetime({ offset: true }).transform(Date.parse);
// X's guides and its specification spell the count differently.
const bucket = z.union([
  z
    .object({ start, tweet_count: postCount })
    .transform((one) => ({ ...one, posts: one.tweet_count })),
  z
    .object({ start, post_count: postCount })
    .transform((one) => ({ ...one, posts: one.post_count })),
]);
const countsPage = z
  .object({
    data: z.array(bucket).nullish(),
    meta: z.object({ next_token: z.string().nullish() }).nullish(),
  })
  .refine(({ data, meta }) => data || meta);

const toSecond = (time: number): string => `${iso(time).slice(0, 19)}Z`;

/** `span` runs from the start of a slot to a whole second. Throws only when the budget has run out. */
export type Count = (query: string, span: Times) => Promise<Minutes | CountRefusal>;

export const isRefusal = (answer: Minutes | CountRefusal): answer is CountRefusal =>
  'retryAt' in answer;

/** Asks X how many posts each minute had. Each request is booked as one post, which is its price. */
export function createCounter(
  api: TwitterApiSettings,
  { allowance, clock, timeoutMs }: ClientOptions & { allowance: Allowance },
): Count {
  const refuse = (why: string, pause: number): CountRefusal => ({
    message: `X would not count the posts (${why}).`,
    retryAt: clock() + pause,
  });

  async function ask(parameters: Record<string, string>): Promise<Reply | CountRefusal> {
    const grant = await allowance.reserve({ least: 1, most: 1, purpose: 'count' });
    const address = `${api.url}/2/tweets/counts/recent?${new URLSearchParams(parameters)}`;
    try {
      const reply = await sendAsApp(api, address, { timeoutMs });
      if (reply.status === 200) return reply;
      await grant.settle(0);
      const pause = reply.status === 429 ? 15 * MINUTE : HOUR;
      return refuse(quoteRefusal(reply, api.credentials), reply.status < 500 ? pause : 0);
    } catch (error) {
      // It stays booked, since X may have billed for a reply that never came.
      return refuse(quoteService(getMessage(error)), 15 * MINUTE);
    }
  }

  return async (query, span) => {
    const minutes = createMinutes(span);
    const request = {
      query,
      granularity: 'minute',
      start_time: toSecond(span.from),
      end_time: toSecond(span.to),
    };
    let nextToken: string | undefined;
    for (let pages = 0; pages < MAX_PAGES; pages++) {
      const reply = await ask({ ...request, ...(nextToken && { next_token: nextToken }) });
      if ('retryAt' in reply) return reply;
      const { data: page } = countsPage.safeParse(tryParseJson(reply.body));
      if (!page) return refuse('the reply was not a list of counts', HOUR);

      for (const { start, posts } of page.data ?? []) {
        const index = Math.floor((start - span.from) / MINUTE);
        if (index in minutes.posts) minutes.posts[index] = posts;
      }
      if (!page.meta?.next_token) return minutes;
      if (page.meta.next_token === nextToken) break;
      nextToken = page.meta.next_token;
    }
    return refuse('its pages did not end', HOUR);
  };
}
