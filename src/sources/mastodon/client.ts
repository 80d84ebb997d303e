import { z } from 'zod';
import { compareIds } from '../../domain/post.ts';
import { type Problem, ProblemError } from '../../domain/problem.ts';
import { type HttpReply, type NoReplyError, type ReplyHead, sendRequest } from '../../util/http.ts';
import { tryParseJson } from '../../util/json.ts';
import { type Clock, DAY, iso, MINUTE, SECOND } from '../../util/time.ts';
import { retryUnlessHeld } from '../retry.ts';
import type { MastodonSubscription } from './settings.ts';

const USUAL_RATE_LIMIT = 300;

const timeline = z.array(z.looseObject({ id: z.string().min(1).max(256) }));
const instance = z.object({
  configuration: z.object({
    timelines_access: z.object({ hashtag_feeds: z.record(z.string(), z.string()) }),
  }),
});
/** Only an account on another server has an `@` in its `acct`. */
const remoteStatus = z.object({ account: z.object({ acct: z.string().includes('@') }) });

export type Status = z.infer<typeof timeline>[number];

export interface MastodonClient {
  /** Oldest first. Both bounds are exclusive, and `min_id` gives the page just after it. */
  page(tag: string, bounds: { min_id?: string; max_id?: string }): Promise<Status[]>;
  /** A server that hides posts, all or only other servers', answers as if they did not exist, so this asks it. */
  checkOpen(): Promise<void>;
  /** Half of a rate limit is used. The rest is kept for new posts, of every topic. */
  isLowOnRequests(): boolean;
}

export function createClient(
  { server, token, tags }: MastodonSubscription,
  clock: Clock,
): MastodonClient {
  const { host } = new URL(server);
  let limitedUntil = 0;
  let lowUntil = 0;

  const closed = (why: string): Problem => ({
    code: 'mastodon-closed',
    needsAction: true,
    message: `${host} does not show its hashtag timelines ${token ? 'to this token' : 'to the public'} (${why}).`,
    cure: 'Set MASTODON_TOKEN to a token from that server with the scope read:statuses, or choose another MASTODON_SERVER.',
    holdUntil: iso(clock() + 15 * MINUTE),
  });
  const localOnly = (): Problem => ({
    ...closed('its settings say so'),
    message: `${host} does not show its hashtag timelines in full: it hides all posts from other servers.`,
    cure: 'Choose another MASTODON_SERVER, or ask its administrator to open the hashtag feeds to remote posts.',
  });
  const unavailable = (why: string): Problem => ({
    code: 'mastodon-unavailable',
    message: `No timeline came from ${host} (${why}).`,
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

  /** The headers describe whichever of the server's limits is nearest its end. */
  function noteRateLimit({ status, headers }: ReplyHead): void {
    const limit = Number(headers.get('x-ratelimit-limit') ?? USUAL_RATE_LIMIT);
    const remaining = status === 429 ? 0 : Number(headers.get('x-ratelimit-remaining') ?? limit);
    const reset = Date.parse(headers.get('x-ratelimit-reset') ?? '') || clock() + 5 * MINUTE;
    const until = Math.min(Math.max(reset, clock() + SECOND), clock() + DAY);
    if (remaining <= limit / 2) lowUntil = Math.max(lowUntil, until);
    if (remaining === 0) limitedUntil = until;
  }

  async function send(path: string): Promise<HttpReply> {
    const headers: Record<string, string> = { 'user-agent': 'Moodwire' };
    if (token) headers.authorization = `Bearer ${token}`;
    const response = await sendRequest(server + path, { headers }).catch((error: NoReplyError) => {
      if (error.head) noteRateLimit(error.head);
      throw new ProblemError(unavailable(error.message));
    });
    noteRateLimit(response);
    return response;
  }

  /** Gives nothing for a 404. */
  async function getOnce(path: string): Promise<unknown> {
    if (clock() < limitedUntil) throw new ProblemError(limited());
    const response = await send(path);
    const { status } = response;
    if (status === 404) return undefined;
    if (status === 429) throw new ProblemError(limited());
    if ([401, 403, 422].includes(status)) throw new ProblemError(closed(`HTTP ${status}`));
    if (status !== 200) throw new ProblemError(unavailable(`HTTP ${status}`));
    const reply = tryParseJson(response.text());
    if (reply === undefined) throw new ProblemError(unavailable('the answer is not JSON'));
    return reply;
  }

  const get = (path: string): Promise<unknown> => retryUnlessHeld(() => getOnce(path));

  const page: MastodonClient['page'] = async (tag, bounds) => {
    const query = new URLSearchParams({ limit: '40', ...bounds });
    const reply = await get(`/api/v1/timelines/tag/${encodeURIComponent(tag)}?${query}`);
    // A tag that nobody has used may be a 404. So is every path of what is no Mastodon.
    if (reply === undefined && (await get('/api/v1/instance'))) return [];
    const { data } = timeline.safeParse(reply);
    if (!data) throw new ProblemError(unavailable('it does not answer like Mastodon'));
    const { min_id: after = '', max_id: before } = bounds;
    const inBounds = data.filter(
      ({ id }) => compareIds(id, after) > 0 && (!before || compareIds(id, before) < 0),
    );
    return inBounds.sort((a, b) => compareIds(a.id, b.id));
  };

  async function seesRemotePosts(): Promise<boolean> {
    for (const tag of tags) {
      const statuses = await page(tag, {});
      if (statuses.some((status) => remoteStatus.safeParse(status).success)) return true;
    }
    return false;
  }

  async function checkOpen(): Promise<void> {
    const { data } = instance.safeParse(await get('/api/v2/instance'));
    const { local, remote } = data?.configuration.timelines_access.hashtag_feeds ?? {};
    const isHidden = (access?: string): boolean =>
      access === 'disabled' || (access === 'authenticated' && !token);
    if (!isHidden(local) && !isHidden(remote)) return;
    // A token of the server's staff may see a disabled feed.
    if (token && (await seesRemotePosts())) return;
    const isLocalOnly = remote === 'disabled' && !isHidden(local);
    throw new ProblemError(isLocalOnly ? localOnly() : closed('its settings say so'));
  }

  return { page, checkOpen, isLowOnRequests: () => clock() < lowUntil };
}
