// Atom feeds on loopback. Each is a window on its latest items, and answers conditional requests.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { identifyItem } from '../../src/sources/feed/identity.ts';
import { listFeeds } from '../../src/sources/feed/settings.ts';
import { feedSource } from '../../src/sources/feed/source.ts';
import { fingerprint } from '../../src/util/fingerprint.ts';
import { iso } from '../../src/util/time.ts';

export const FEED_KEY = 'a-key-that-is-secret';

const escapeMarkup = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

const FAULTS = {
  'rate-limit': (response) => response.writeHead(429, { 'retry-after': '600' }).end(),
  unauthorized: (response) => response.writeHead(401).end(),
  html: (response) => response.end(`<html><body>No ${FEED_KEY} here</body></html>`),
  cut: (response, body) => response.end(body.slice(0, -30)),
  hang() {},
};

/** `fault(name)` may give a key of `FAULTS`, a status, or a URL to redirect to. */
export async function startFeeds(given) {
  const options = { window: 1000, ...given };
  const counters = { requests: 0, unchanged: 0 };
  const items = [];
  const faults = [];

  function render(name) {
    const entries = items
      .filter(({ feed, at, hidden }) => feed === name && !hidden && at <= options.clock())
      .sort((a, b) => b.at - a.at)
      .slice(0, options.window)
      .map(({ guid, link, text, at, date = () => iso(at) }) => {
        const content = escapeMarkup(`<p>${escapeMarkup(text)}</p>`);
        return `<entry><id>${guid}</id><link href="${link}"/><updated>${date()}</updated><content type="html">${content}</content></entry>`;
      });
    return `<feed xmlns="http://www.w3.org/2005/Atom"><title>Forum</title>${entries.join('')}</feed>`;
  }

  const server = createServer((request, response) => {
    counters.requests++;
    const name = new URL(request.url, origin).pathname.slice(1);
    const body = render(name);
    const fault = faults.shift() ?? options.fault?.(name);
    if (fault instanceof URL) return response.writeHead(301, { location: fault.href }).end();
    if (FAULTS[fault]) return FAULTS[fault](response, body);
    if (fault) return response.writeHead(Number(fault)).end();

    const etag = `"${fingerprint(body)}"`;
    if (request.headers['if-none-match'] !== etag)
      return response.writeHead(200, { etag, 'content-type': 'text/html' }).end(body);
    counters.unchanged++;
    return response.writeHead(304).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const address = (name) => `${origin}/${name}?key=${FEED_KEY}`;

  return {
    options,
    counters,
    items,
    address,
    fail: (fault) => faults.push(fault),
    /** Gives the id that its post will have. */
    add({ feed = 'main', ...item }) {
      const [guid, link] = [`item-${items.length}`, `https://forum.example/${items.length}`];
      items.push({ feed, guid, link, ...item });
      return identifyItem(address(feed), { guid, link, title: '', body: item.text });
    },
    /** Gives a context its topics, as `{ name: feeds }`. */
    follow(context, topics = { azure: ['main'] }, { keywords = [], keywordsOnly, ...deps } = {}) {
      const sources = Object.entries(topics).map(([topic, names]) => {
        const feeds = listFeeds(names.map((name) => ({ url: address(name), keywordsOnly })));
        return feedSource({ topic, feeds, keywords }, { ...context, ...deps });
      });
      return Object.assign(context, { sources });
    },
    close: async () => server.close().closeAllConnections(),
  };
}
