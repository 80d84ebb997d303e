import { z } from 'zod';
import type { Post } from '../../pipeline/post.ts';
import { iso } from '../../pipeline/time.ts';
import { idText, timeOf } from './ids.ts';

/** A field that a post is still worth having without. */
const extra = <T extends z.ZodType>(schema: T) => schema.optional().catch(undefined);

const note = extra(z.object({ text: z.string().min(1) }));
const history = extra(z.array(idText));
const references = extra(z.array(z.object({ type: z.string() })));

// X's specification has renamed "tweet" to "post", while its guides have not, so either may come.
const xPost = z.object({
  id: idText,
  text: z.string(),
  lang: extra(z.string().min(1)),
  author_id: extra(z.string().min(1)),
  note_tweet: note,
  note_post: note,
  edit_history_tweet_ids: history,
  edit_history_post_ids: history,
  referenced_tweets: references,
  referenced_posts: references,
});

const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>' };

/** Undoes X's three escapes in a single pass, so that an author's own "&lt;" survives. */
export const decodeEntities = (text: string): string =>
  text.replace(/&(?:amp|lt|gt);/g, (entity) => ENTITIES[entity] ?? entity);

/** Reads one post object of X's API v2. Returns nothing for a retweet, or for an object that is no post. */
export function toPost(object: unknown, topic: string): Post | undefined {
  const { data: post } = xPost.safeParse(object);
  if (!post) return undefined;

  // A leading "RT @" proves nothing: people type it in posts of their own.
  const referenced = post.referenced_tweets ?? post.referenced_posts ?? [];
  if (referenced.some(({ type }) => type === 'retweeted' || type === 'reposted')) return undefined;

  // Each edit has an id of its own. The first one names the post, and dates it.
  const id = (post.edit_history_tweet_ids ?? post.edit_history_post_ids)?.[0] ?? post.id;
  return {
    topic,
    source: 'twitter',
    id,
    version: post.id,
    createdAt: iso(timeOf(BigInt(id))),
    text: decodeEntities((post.note_tweet ?? post.note_post ?? post).text),
    url: `https://x.com/i/status/${id}`,
    ...(post.lang && { language: post.lang }),
    ...(post.author_id && { authorId: post.author_id }),
  };
}
