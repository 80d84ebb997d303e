import { z } from 'zod';
import { type NoReplyError, sendRequest } from '../../util/http.ts';
import { chunked, collect, inParallel } from '../../util/iterate.ts';
import { tryParseJson } from '../../util/json.ts';
import type { Clock } from '../../util/time.ts';
import { retryUnlessHeld } from '../retry.ts';
import { lookupFailed, rateLimited } from './problems.ts';

const POSTS_A_REQUEST = 25;
const REQUESTS_AT_ONCE = 3;

/** The author's wish not to be shown to those who are signed out, and moderators' removals. */
const HIDING_LABELS = new Set(['!no-unauthenticated', '!hide', '!takedown']);

const labels = z.array(z.object({ val: z.string(), neg: z.boolean().optional() })).nullish();
const postView = z.object({
  uri: z.string(),
  indexedAt: z.string(),
  record: z.unknown(),
  author: z.object({ labels }),
  labels,
});
const postsReply = z.object({ posts: z.array(postView) });

export type PostView = z.infer<typeof postView>;

export const isHidden = (view: PostView): boolean =>
  [...(view.author.labels ?? []), ...(view.labels ?? [])].some(
    ({ val, neg }) => HIDING_LABELS.has(val) && !neg,
  );

/** Those of the posts that Bluesky has, by address. It throws unless every request was answered. */
export async function lookUpPosts(
  apiUrl: string,
  uris: Iterable<string>,
  clock: Clock,
): Promise<Map<string, PostView>> {
  const views = new Map<string, PostView>();
  const batches = await collect(chunked(new Set(uris), POSTS_A_REQUEST));
  await inParallel(batches, REQUESTS_AT_ONCE, async (batch) => {
    const found = await retryUnlessHeld(() => getPosts(apiUrl, batch, clock));
    for (const view of found) views.set(view.uri, view);
  });
  return views;
}

async function getPosts(apiUrl: string, uris: string[], clock: Clock): Promise<PostView[]> {
  const query = new URLSearchParams(uris.map((uri): [string, string] => ['uris', uri]));
  const reply = await sendRequest(`${apiUrl}/xrpc/app.bsky.feed.getPosts?${query}`, {
    headers: { 'user-agent': 'Moodwire' },
  }).catch((error: NoReplyError) => {
    throw lookupFailed(apiUrl, error.message);
  });
  if (reply.status === 429) throw rateLimited(reply.headers, clock());
  if (reply.status !== 200) throw lookupFailed(apiUrl, `HTTP ${reply.status}`);
  const { data } = postsReply.safeParse(tryParseJson(reply.text()));
  if (!data) throw lookupFailed(apiUrl, 'it does not answer like Bluesky');
  return data.posts;
}
