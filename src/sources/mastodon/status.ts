import { Parser } from 'htmlparser2';
import { z } from 'zod';
import type { Post } from '../../domain/post.ts';
import { iso, LAST_DAY } from '../../util/time.ts';

const time = z.string().transform(Date.parse).pipe(z.number().min(0).max(LAST_DAY));
const short = (most: number) => z.string().min(1).max(most).optional().catch(undefined);

const status = z.object({
  id: z.string().min(1).max(256),
  created_at: time,
  edited_at: time.optional().catch(undefined),
  content: z.string(),
  language: short(35),
  url: short(2048),
  reblog: z.unknown().optional(),
  account: z
    .object({ id: short(256) })
    .optional()
    .catch(undefined),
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
    text: htmlToText(content),
    language,
    url,
    authorId: account?.id,
    version,
  };
}

const BLOCKS = new Set(['p', 'div', 'blockquote', 'pre', 'ul', 'ol', 'h1', 'h2', 'h3', 'h4']);

/** Marks the line "RE: <link>" that a server adds to a quote, for apps that cannot show one. The author did not write it. */
const QUOTE_FALLBACK = 'quote-inline';

/** Mastodon cuts a link into spans and hides some, so all of its text together is the whole link. */
export function htmlToText(html: string): string {
  const parts: string[] = [];
  let link: { href?: string; from: number } | undefined;
  let pause = '';
  let depthInFallback = 0;
  new Parser({
    onopentag(name, { href, class: classes = '' }) {
      if (depthInFallback > 0 || classes.split(/\s+/).includes(QUOTE_FALLBACK)) {
        depthInFallback++;
        if (BLOCKS.has(name)) pause = '\n\n';
        return;
      }
      if (name === 'a') link = { href, from: parts.length };
      else if (name === 'br') pause += '\n';
      else if (name === 'li') pause ||= '\n';
      else if (BLOCKS.has(name)) pause = '\n\n';
    },
    ontext(text) {
      if (depthInFallback > 0 || (pause && !text.trim())) return;
      parts.push(pause, text);
      pause = '';
    },
    onclosetag(name) {
      if (depthInFallback > 0) {
        depthInFallback--;
        return;
      }
      if (BLOCKS.has(name)) pause = '\n\n';
      if (name !== 'a' || !link?.href) return;
      // Other servers really do shorten a link's text.
      const shown = parts
        .slice(link.from + 1)
        .join('')
        .replace(/(…|\.\.\.)$/, '');
      if (/^[^#@]+\./.test(shown) && link.href.includes(shown))
        parts.splice(link.from + 1, Infinity, link.href);
    },
  }).end(html);
  return parts.join('').trim();
}
