// Gives the items of RSS, RDF, Atom and JSON Feed one shape.
import { type AnyFeed, type AtomFeed, parseFeed, type RdfFeed, type RssFeed } from 'feedsmith';
import { formatNumber } from '../../util/wording.ts';
import { parseItemDate } from './dates.ts';
import { resolveLink } from './links.ts';
import { FeedError } from './problems.ts';
import { toPlainText } from './text.ts';

export interface Item {
  guid?: string;
  link?: string;
  /** Plain text, as is the body. Either may be empty. */
  title: string;
  body: string;
  time?: number;
  author?: string;
  language?: string;
}

export const MAX_ITEMS = 4000;

/** Tells the format by the content. Throws a `FeedError`. */
export function parseItems(document: string, url: URL): Item[] {
  const items = listItems(parse(document), url);
  if (items.length > MAX_ITEMS)
    throw new FeedError('unreadable', `lists more than ${formatNumber(MAX_ITEMS)} items`);
  return items;
}

function parse(document: string): AnyFeed {
  if (!document.trim()) throw new FeedError('unreadable', 'sent an empty reply');
  try {
    return parseFeed(document.trim());
  } catch {
    // The parser's message may quote the document, and so the address.
    throw new FeedError('unreadable', 'sent something that is no whole RSS, Atom or JSON feed');
  }
}

function listItems({ format, feed }: AnyFeed, url: URL): Item[] {
  switch (format) {
    case 'rss':
      return (feed.items ?? []).map((item) => fromRss(item, feed, url));
    case 'rdf':
      return (feed.items ?? []).map((item) => fromRdf(item, feed, url));
    case 'atom':
      return dropPreface(feed.entries ?? []).map((entry) => fromAtom(entry, feed, url));
    case 'json':
      return (feed.items ?? []).map((item) => ({
        guid: item.id,
        link: resolveLink(item.url ?? item.external_url, [feed.home_page_url], url),
        title: item.title ?? '',
        body: item.content_text || toPlainText(item.content_html) || (item.summary ?? ''),
        time: parseItemDate([item.date_published, item.date_modified]),
        author: item.authors?.[0]?.name,
        language: item.language ?? feed.language,
      }));
  }
}

function fromRss(item: RssFeed.Item<string>, feed: RssFeed.Feed<string>, url: URL): Item {
  const { guid, dc, atom } = item;
  const isPermalink = guid?.isPermaLink !== false && /^https?:/.test(guid?.value ?? '');
  const link = item.link ?? (isPermalink ? guid?.value : undefined);
  return {
    guid: guid?.value,
    link: resolveLink(link, [feed.link, feed.xml?.base, item.xml?.base], url),
    title: toPlainText(item.title),
    body: toPlainText(item.content?.encoded) || toPlainText(item.description) || readMedia(item),
    time: parseItemDate([item.pubDate, dc?.dates?.[0], atom?.published, atom?.updated]),
    author: dc?.creators?.[0] ?? item.authors?.[0]?.name,
    language: feed.language,
  };
}

function fromRdf(item: RdfFeed.Item<string>, feed: RdfFeed.Feed<string>, url: URL): Item {
  return {
    guid: item.rdf?.about,
    link: resolveLink(item.link, [feed.link, feed.xml?.base, item.xml?.base], url),
    title: toPlainText(item.title),
    body: toPlainText(item.content?.encoded) || toPlainText(item.description),
    time: parseItemDate([item.dc?.dates?.[0]]),
    author: item.dc?.creators?.[0],
    language: feed.dc?.languages?.[0],
  };
}

function fromAtom(entry: AtomFeed.Entry<string>, feed: AtomFeed.Feed<string>, url: URL): Item {
  const findLink = (wanted: string): string | undefined =>
    entry.links?.find(({ rel = 'alternate' }) => rel === wanted)?.href;
  const link = findLink('alternate') ?? findLink('related');
  return {
    guid: entry.id,
    link: resolveLink(link, [feed.xml?.base, entry.xml?.base], url),
    title: readAtomText(entry.title),
    body: readAtomText(entry.content) || readAtomText(entry.summary) || readMedia(entry),
    time: parseItemDate([entry.published, entry.updated, entry.dc?.dates?.[0]]),
    author: entry.authors?.[0]?.name,
    language: entry.xml?.lang ?? feed.xml?.lang,
  };
}

const readAtomText = ({ value = '', type }: AtomFeed.Content = {}): string =>
  type === 'text' ? value : toPlainText(value);

const readMedia = ({ media }: Pick<RssFeed.Item<string>, 'media'>): string =>
  toPlainText((media?.description ?? media?.groups?.[0]?.description)?.value);

/** A list of reviews may open with the thing reviewed: the one entry with no author, and with a page for its id. */
function dropPreface(entries: AtomFeed.Entry<string>[]): AtomFeed.Entry<string>[] {
  const isPage = ({ id = '' }: AtomFeed.Entry<string>): boolean => /^https?:/.test(id);
  const [first, ...rest] = entries;
  const standsApart = first && !first.authors && isPage(first) && rest.length > 0;
  return standsApart && rest.every((entry) => entry.authors && !isPage(entry)) ? rest : entries;
}
