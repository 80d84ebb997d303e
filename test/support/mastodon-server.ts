import { once } from 'node:events';
import { createServer } from 'node:http';
import { mastodonSource } from '../../src/sources/mastodon/source.ts';

const WINDOW = 300_000;
const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const html = (text) =>
  `<p>${escaped(text).replace(/#(\w+)/g, '<a href="/tags/$1" class="mention hashtag">#<span>$1</span></a>')}</p>`;

const FAULTS = {
  '500': (response) => response.writeHead(500).end('{"error":"Oops"}'),
  html: (response) => response.writeHead(200).end('<html>Sign in to this network</html>'),
  cut: (response) => response.writeHead(200).write('[{"id"', () => response.destroy()),
  unauthorized: (response) => response.writeHead(401).end('{"error":"The access token is invalid"}'),
  'rate-limit': (response) =>
    response.writeHead(429, { 'x-ratelimit-remaining': 0 }).end('{"error":"Too many requests"}'),
};

/** Hashtag timelines on loopback. `access` is who may see them: `public`, `authenticated` or `disabled`. */
export async function startMastodon(given = {}) {
  const options = { clock: Date.now, access: 'public', rateLimit: 300, token: 'loopback-token', ...given };
  const statuses = [];
  const queued = [];
  const counters = { requests: 0 };
  let window = { used: 0, reset: 0 };

  function timeline(tag, query) {
    const [min, max, since] = ['min_id', 'max_id', 'since_id'].map(
      (name) => query.has(name) && BigInt(query.get(name)),
    );
    const limit = Math.min(40, Number(query.get('limit') ?? 20));
    const found = statuses
      .filter(
        ({ id, tags, arrives }) =>
          tags.includes(tag) && arrives <= options.clock() && id > (min || since || 0n) && (max === false || id < max),
      )
      .sort((a, b) => (a.id < b.id ? 1 : -1));
    return (min === false ? found.slice(0, limit) : found.slice(-limit)).map(({ json }) => json);
  }

  const server = createServer((request, response) => {
    counters.requests++;
    const now = options.clock();
    if (now >= window.reset) window = { used: 0, reset: now + WINDOW };
    response.setHeader('x-ratelimit-remaining', Math.max(0, options.rateLimit - ++window.used));
    response.setHeader('x-ratelimit-reset', new Date(window.reset).toISOString().replace('Z', '188Z'));
    const { authorization } = request.headers;
    const wrongToken = authorization && authorization !== `Bearer ${options.token}`;
    const fault =
      window.used > options.rateLimit
        ? 'rate-limit'
        : wrongToken
          ? 'unauthorized'
          : (queued.shift() ?? options.fault?.());
    if (fault) return FAULTS[fault](response);

    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    const json = (body, status = 200) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    const hashtag_feeds = { local: options.access, remote: options.access };
    if (/^\/api\/v[12]\/instance$/.test(pathname))
      return json({ configuration: { timelines_access: { hashtag_feeds } } });
    const tag = /^\/api\/v1\/timelines\/tag\/([^/]+)$/.exec(pathname)?.[1];
    if (!tag) return json({ error: 'Not found' }, 404);
    if (options.access === 'authenticated' && !authorization)
      return json({ error: 'This method requires an authenticated user' }, 422);
    return json(options.access === 'disabled' ? [] : timeline(decodeURIComponent(tag).toLowerCase(), searchParams));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const mastodon = {
    url: `http://127.0.0.1:${server.address().port}`,
    options,
    counters,
    fail: (...faults) => void queued.push(...faults),
    /** A post's id comes from when it was written, however late it `arrives`. */
    add({ text, at = options.clock(), arrives = at, ...fields }) {
      const id = (BigInt(at) << 16n) + BigInt(statuses.length);
      const json = {
        id: String(id),
        created_at: new Date(at).toISOString(),
        edited_at: null,
        content: html(text),
        language: 'en',
        url: `https://social.example/@a/${id}`,
        reblog: null,
        account: { id: '7' },
        ...fields,
      };
      statuses.push({ id, arrives, json, tags: text.toLowerCase().match(/(?<=#)\w+/g) ?? [] });
      return json.id;
    },
    edit(id, text) {
      Object.assign(statuses.find(({ json }) => json.id === id).json, {
        content: html(text),
        edited_at: new Date(options.clock()).toISOString(),
      });
    },
    /** Gives a context its topics, as `{ name: tags }`. */
    follow(context, topics = { azure: ['azure'] }, more = {}) {
      const feeds = Object.entries(topics).map(([topic, tags]) => ({ topic, tags, server: mastodon.url, ...more }));
      return Object.assign(context, { sources: feeds.map((feed) => mastodonSource(feed, context)) });
    },
    close: async () => server.close().closeAllConnections(),
  };
  return mastodon;
}
