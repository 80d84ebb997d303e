import { z } from 'zod';
import type { Post } from '../../domain/post.ts';
import { htmlToText } from '../../util/html.ts';
import { orNothing } from '../../util/schema.ts';
import { iso, LAST_DAY } from '../../util/time.ts';

const time = z.string().transform(Date.parse).pipe(z.number().min(0).max(LAST_DAY));
const optionalText = (max: number) => orNothing(z.string().min(1).max(max));

const status = z.object({
  id: z.string().min(1).max(256),
  created_at: time,
  edited_at: orNothing(time),
  content: z.string(),
  language: optionalText(35),
  url: optionalText(2048),
  reblog: z.unknown().optional(),
  account: orNothing(z.object({ id: optionalText(256) })),
});

/** Returns nothing for a boost, or for an object that is no status. */
export function toPost(object: unknown, topic: string): Post | undefined {
  const { data } = status.safeParse(object);
  if (!data || data.reblog) return undefined;
  const { id, created_at, edited_at, content, language, url, account } = data;
  const version = edited_at?.toString();
  return {
    topic,
    source: 'mastodon',
    id,
    createdAt: iso(created_at),
    text: contentToText(content),
    language,
    url,
    authorId: account?.id,
    version,
  };
}

/** Marks the line "RE: <link>" that a server adds to a quote, for apps that cannot show one. The author did not write it. */
const QUOTE_FALLBACK = 'quote-inline';

export const contentToText = (html: string): string =>
  htmlToText(html, { skipClass: QUOTE_FALLBACK });
