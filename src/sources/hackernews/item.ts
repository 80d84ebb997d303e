import { z } from 'zod';
import type { Post } from '../../domain/post.ts';
import { htmlToText } from '../../util/html.ts';
import { orNothing } from '../../util/schema.ts';
import { iso, SECOND } from '../../util/time.ts';

const optionalText = orNothing(z.string());

/** A story or a comment, as the search gives it. */
export const Item = z.object({
  objectID: z.string().regex(/^\d{1,15}$/),
  created_at_i: z.int().min(0),
  author: orNothing(z.string().min(1).max(256)),
  title: optionalText,
  url: optionalText,
  story_text: optionalText,
  comment_text: optionalText,
});
export type Item = z.infer<typeof Item>;

export const getTime = (item: Item): number => item.created_at_i * SECOND;

export const toPost = (item: Item, topic: string): Post => ({
  topic,
  source: 'hackernews',
  id: item.objectID,
  createdAt: iso(getTime(item)),
  text: readText(item),
  url: `https://news.ycombinator.com/item?id=${item.objectID}`,
  authorId: item.author,
});

/** What a story links to. A comment is not about all that its story is. */
export const getStoryLink = (item: Item): string => (item.comment_text ? '' : (item.url ?? ''));

/** A title is plain text, and the rest is HTML. */
function readText({ title, story_text = '', comment_text }: Item): string {
  if (comment_text) return htmlToText(comment_text);
  return [title?.trim(), htmlToText(story_text)].filter(Boolean).join('\n\n');
}
