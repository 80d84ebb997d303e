import { z } from 'zod';
import type { Post } from '../../domain/post.ts';
import { orNothing } from '../../util/schema.ts';
import { iso } from '../../util/time.ts';
import { getIdTime, idText } from './ids.ts';

const note = orNothing(z.object({ text: z.string().min(1) }));
const history = orNothing(z.array(idText));
const references = orNothing(z.array(z.object({ type: z.string() })));

// X's specification has renamed "tweet" to "post", while its guides have not, so either may come.
const xPost = z.object({
  id: idText,
  text: z.string(),
  lang: orNothing(z.string().min(1)),
  author_id: orNothing(z.string().min(1)),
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

export const buildPostUrl = (id: string): string => `https://x.com/i/status/${id}`;

type XPost = Pick<Post, 'id' | 'version' | 'text' | 'language' | 'authorId'> & { retweet: boolean };

/** Reads one post object of X's API v2. Returns nothing for an object that is no post. */
export function readPost(object: unknown): XPost | undefined {
  const { data: post } = xPost.safeParse(object);
  if (!post) return undefined;
  const referenced = post.referenced_tweets ?? post.referenced_posts ?? [];
  const editIds = post.edit_history_tweet_ids ?? post.edit_history_post_ids;
  const { text } = post.note_tweet ?? post.note_post ?? post;
  return {
    // Each edit has an id of its own. The first one names the post, and dates it.
    id: editIds?.[0] ?? post.id,
    version: post.id,
    text: decodeEntities(text),
    // A leading "RT @" proves nothing: people type it in posts of their own.
    retweet: referenced.some(({ type }) => type === 'retweeted' || type === 'reposted'),
    ...(post.lang && { language: post.lang }),
    ...(post.author_id && { authorId: post.author_id }),
  };
}

/** Returns nothing for a retweet either. */
export function toPost(object: unknown, topic: string): Post | undefined {
  const read = readPost(object);
  if (!read || read.retweet) return undefined;
  const { retweet: _, ...post } = read;
  return {
    ...post,
    topic,
    source: 'twitter',
    createdAt: iso(getIdTime(BigInt(post.id))),
    url: buildPostUrl(post.id),
  };
}
