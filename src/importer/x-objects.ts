import { z } from 'zod';
import { idText } from '../sources/twitter/ids.ts';
import { decodeEntities, readPost } from '../sources/twitter/post.ts';
import { orNothing } from '../util/schema.ts';
import type { Entry } from './types.ts';

const ONLY_IN_V2 = [
  'edit_history_tweet_ids',
  'edit_history_post_ids',
  'referenced_tweets',
  'public_metrics',
  '__twarc',
];

const USUAL_IN_V2 =
  /^(id|text|lang|created_at|(author|conversation|in_reply_to_user)_id|note_(tweet|post)|entities|attachments|geo|source|possibly_sensitive|reply_settings|context_annotations|edit_controls|referenced_posts)$/;

/** As in an account archive, and in X's API v1.1. */
const archived = z.object({
  id_str: idText,
  full_text: orNothing(z.string()),
  text: orNothing(z.string()),
  extended_tweet: orNothing(z.object({ full_text: z.string() })),
  created_at: orNothing(z.string()),
  lang: orNothing(z.string()),
  user: orNothing(z.object({ id_str: z.string() })),
  edit_info: orNothing(
    z.object({
      initial: orNothing(z.object({ editTweetIds: z.array(idText) })),
      edit: orNothing(z.object({ initialTweetId: idText })),
    }),
  ),
});

/** As X's web pages get it, and so as browser extensions save it. */
const fromWeb = z.object({
  legacy: z.looseObject({ user_id_str: orNothing(z.string()) }),
  note_tweet: orNothing(
    z.object({ note_tweet_results: z.object({ result: z.object({ text: z.string() }) }) }),
  ),
});

/** Reads an object if it is a post in one of X's own shapes. `list` is the key of the list that held it. */
export function toXEntry(object: object, list?: string): Omit<Entry, 'line'> | undefined {
  if ('tweet' in object && typeof object.tweet === 'object' && object.tweet)
    return toXEntry(object.tweet);
  if ('rest_id' in object) return toWebEntry(object);
  if ('id_str' in object) return toArchivedEntry(object);

  const looksLikeX = 'author_id' in object || ('id' in object && String(object.id).length >= 15);
  // Other services have a `data` of long ids too, but keys of their own.
  const onPage =
    list === 'data' && looksLikeX && Object.keys(object).every((key) => USUAL_IN_V2.test(key));
  const post = onPage || ONLY_IN_V2.some((key) => key in object) ? readPost(object) : undefined;
  return post && { ...post, date: 'created_at' in object ? String(object.created_at) : undefined };
}

function toArchivedEntry(object: object): Omit<Entry, 'line'> | undefined {
  const { data: post } = archived.safeParse(object);
  const text = post?.extended_tweet?.full_text ?? post?.full_text ?? post?.text;
  if (!post || text === undefined) return undefined;
  return {
    id:
      post.edit_info?.edit?.initialTweetId ??
      post.edit_info?.initial?.editTweetIds[0] ??
      post.id_str,
    version: post.id_str,
    text: decodeEntities(text),
    date: post.created_at,
    language: post.lang,
    authorId: post.user?.id_str,
    retweet: text.startsWith('RT @'),
  };
}

function toWebEntry(object: object): Omit<Entry, 'line'> | undefined {
  const { data: post } = fromWeb.safeParse(object);
  if (!post) return 'id_str' in object ? toArchivedEntry(object) : undefined;
  const entry = toArchivedEntry(post.legacy);
  const whole = post.note_tweet?.note_tweet_results.result.text;
  return entry && { ...entry, text: whole ?? entry.text, authorId: post.legacy.user_id_str };
}
