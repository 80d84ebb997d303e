const MAX_URL_LENGTH = 2048;

/** A value this long in a feed's query may be a key. */
const KEY_LENGTH = 16;

/** An item's web address, unless it would give the feed's away. `bases` go from the outermost in. */
export function resolveLink(
  link: string | undefined,
  bases: (string | undefined)[],
  feed: URL,
): string | undefined {
  if (!link) return undefined;
  // From the origin alone, since the feed's path may be a secret.
  let url = new URL(feed.origin);
  for (const part of bases) if (part && URL.canParse(part, url)) url = new URL(part, url);
  if (!URL.canParse(link, url)) return undefined;

  url = unwrapRedirect(new URL(link, url));
  const isUsable = /^https?:$/.test(url.protocol) && url.href.length <= MAX_URL_LENGTH;
  return isUsable && !url.password && !revealsFeed(url, feed) ? url.href : undefined;
}

/** Alerts wrap each link in a redirect, which carries the reader's own codes. */
function unwrapRedirect(url: URL): URL {
  const target = url.searchParams.get('url') ?? '';
  const isWrapper = /\/(url|redirect|out)$/.test(url.pathname) && URL.canParse(target);
  return isWrapper ? new URL(target) : url;
}

function revealsFeed(url: URL, feed: URL): boolean {
  const isFeed = url.host === feed.host && url.pathname === feed.pathname;
  const keys = [...feed.searchParams.values()].filter((value) => value.length >= KEY_LENGTH);
  return (
    (isFeed && url.search.startsWith(feed.search)) ||
    [...url.searchParams.values()].some((value) => keys.includes(value))
  );
}
