import { stripVTControlCharacters } from 'node:util';
import { normalizeLanguage } from '../../domain/language.ts';
import { MAX_TEXT_LENGTH, type Post } from '../../domain/post.ts';
import { createMatcher } from '../../text/keywords.ts';
import { iso } from '../../util/time.ts';
import type { Arrival } from './identity.ts';
import type { Item } from './items.ts';
import { type Feed, type FeedSubscription, nameFeed } from './settings.ts';

const MAX_AUTHOR_LENGTH = 256;

/** Gives whether a topic wants an item. One in no known language is kept. */
export function createItemFilter({
  keywords,
  language,
}: FeedSubscription): (item: Item, feed: Feed) => boolean {
  const hasKeyword = createMatcher(keywords);
  const wanted = normalizeLanguage(language);
  return (item, { keywordsOnly }) => {
    const named = normalizeLanguage(item.language);
    if (wanted && named && named !== wanted) return false;
    if (!item.title && !item.body) return false;
    return !keywordsOnly || hasKeyword(`${item.title}\n\n${item.body}`);
  };
}

/** It has no `language`: a feed names its site's, which need not be the writer's. */
export function toPost({ id, time, item }: Arrival, feed: Feed, topic: string): Post {
  const text = stripVTControlCharacters(composeText(item))
    .replace(/(?!\s)\p{Cc}/gu, '')
    .replaceAll(feed.url, nameFeed(feed));
  return {
    topic,
    source: 'feed',
    id,
    createdAt: iso(time),
    text: text.slice(0, MAX_TEXT_LENGTH).toWellFormed(),
    url: item.link,
    authorId: item.author?.slice(0, MAX_AUTHOR_LENGTH).toWellFormed(),
  };
}

function composeText({ title, body }: Item): string {
  if (!body) return title;
  return body.startsWith(title) ? body : `${title}\n\n${body}`;
}
