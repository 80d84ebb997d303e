import pRetry from 'p-retry';
import { z } from 'zod';
import { jsonOf } from '../../pipeline/json.ts';
import { compareIds } from '../../pipeline/post.ts';
import { Failure, type Problem } from '../../pipeline/problem.ts';
import { type Clock, DAY, iso, MINUTE, SECOND } from '../../pipeline/time.ts';
import type { MastodonFeed } from '../../settings/types.ts';

const TIMEOUT = 15 * SECOND;

const timeline = z.array(z.looseObject({ id: z.string().min(1).max(256) }));
const instance = z.object({
  configuration: z.object({ timelines_access: z.object({ hashtag_feeds: z.record(z.string(), z.string()) }) }),
});

export type Status = z.infer<typeof timeline>[number];

export interface Client {
  /** Oldest first. Both bounds are exclusive, and `min_id` gives the page just after it. */
  page(tag: string, bounds: { min_id?: string; max_id?: string }): Promise<Status[]>;
  /** A server that hides its timelines answers as if nobody had posted, so this asks it. */
  checkOpen(): Promise<void>;
}

export function mastodonClient({ server, token }: MastodonFeed, clock: Clock): Client {
  let limitedUntil = 0;

  const closed = (why: string): Problem => ({
    code: 'mastodon-closed',
    message: `${new URL(server).host} does not show its hashtag timelines ${token ? 'to this token' : 'to the public'} (${why}).`,
    cure: 'Set MASTODON_TOKEN to a token from that server with the scope read:statuses, or choose another MASTODON_SERVER.',
    holdUntil: iso(clock() + 15 * MINUTE),
  });
  const unavailable = (why: string): Problem => ({
    code: 'mastodon-unavailable',
    message: `No timeline came from ${new URL(server).host} (${why}).`,
    cure: 'The next poll tries again. If this lasts, check the network and MASTODON_SERVER.',
  });
  const limited = (): Problem => ({
    code: 'mastodon-rate-limit',
    message: `Mastodon's rate limit is used up until ${iso(limitedUntil)}.`,
    cure: 'Reading resumes then. If this happens often, follow fewer tags, or poll less often.',
    deferred: true,
    holdUntil: iso(limitedUntil),
    firm: true,
  });

  /** Gives nothing for a 404. */
  async function getOnce(path: string): Promise<unknown> {
    if (clock() < limitedUntil) throw new Failure(limited());
    const signal = AbortSignal.timeout(TIMEOUT);
    const headers = { 'user-agent': 'Moodwire', ...(token && { authorization: `Bearer ${token}` }) };
    const cutOff = (error: Error & { cause?: { code?: string } }): never => {
      throw new Failure(unavailable(error.cause?.code ?? 'no whole answer in time'));
    };
    const response = await fetch(server + path, { headers, signal, redirect: 'manual' }).catch(cutOff);
    const { status } = response;
    if (status === 429 || response.headers.get('x-ratelimit-remaining') === '0') {
      const reset = Date.parse(response.headers.get('x-ratelimit-reset') ?? '') || clock() + 5 * MINUTE;
      limitedUntil = Math.min(Math.max(reset, clock() + SECOND), clock() + DAY);
    }
    const body = await response.text().catch(cutOff);
    if (status === 404) return undefined;
    if (status === 429) throw new Failure(limited());
    if ([401, 403, 422].includes(status)) throw new Failure(closed(`HTTP ${status}`));
    if (status !== 200) throw new Failure(unavailable(`HTTP ${status}`));
    const reply = jsonOf(body);
    if (reply === undefined) throw new Failure(unavailable('the answer is not JSON'));
    return reply;
  }

  const get = (path: string): Promise<unknown> =>
    pRetry(() => getOnce(path), {
      retries: 2,
      minTimeout: 100,
      shouldRetry: ({ error }) => error instanceof Failure && !error.problem.holdUntil,
    });

  return {
    async page(tag, bounds) {
      const reply = await get(
        `/api/v1/timelines/tag/${encodeURIComponent(tag)}?${new URLSearchParams({ limit: '40', ...bounds })}`,
      );
      // A tag that nobody has used may be a 404. So is every path of what is no Mastodon.
      if (reply === undefined && (await get('/api/v1/instance'))) return [];
      const { data } = timeline.safeParse(reply);
      if (!data) throw new Failure(unavailable('it does not answer like Mastodon'));
      const { min_id: after = '', max_id: before } = bounds;
      const inBounds = data.filter(({ id }) => compareIds(id, after) > 0 && (!before || compareIds(id, before) < 0));
      return inBounds.sort((a, b) => compareIds(a.id, b.id));
    },

    async checkOpen() {
      const { data } = instance.safeParse(await get('/api/v2/instance'));
      const access = Object.values(data?.configuration.timelines_access.hashtag_feeds ?? { older: 'public' });
      if (!access.some((who) => who === 'public' || (who === 'authenticated' && token)))
        throw new Failure(closed('its settings say so'));
    },
  };
}
