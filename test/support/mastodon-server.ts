import { once } from 'node:events';
import { createServer } from 'node:http';
import { mastodonSource } from '../../src/sources/mastodon/source.ts';

const MINUTE = 60_000;
const HASHTAG = /#([\p{L}\p{M}\p{N}_·・\p{Join_Control}]+)/gu;
const escaped = (text) =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const html = (text) =>
  `<p>${escaped(text).replace(HASHTAG, '<a href="/tags/$1" class="mention hashtag">#<span>$1</span></a>')}</p>`;

const FAULTS = {
  '500': (response) => response.writeHead(500).end('{"error":"Oops"}'),
  html: (response) => response.writeHead(200).end('<html>Sign in to this network</html>'),
  cut: (response) => response.writeHead(200).write('[{"id"', () => response.destroy()),
  unauthorized: (response) =>
    response.writeHead(401).end('{"error":"The access token is invalid"}'),
  'rate-limit': (response) =>
    response.writeHead(429, { 'x-ratelimit-remaining': 0 }).end('{"error":"Too many requests"}'),
};

/**
 * Hashtag timelines on loopback. `access` is who may see them: `public`, `authenticated` or `disabled`. `remoteAccess` is
 * the same for other servers' posts alone, and `staff` lets the token see a disabled feed. `rateLimit` is for five minutes,
 * and `pagingLimit` for fifteen. With `opaqueIds`, ids tell no time, as on other software with this API.
 */
export async function startMastodon(given = {}) {
  const defaults = {
    clock: Date.now,
    access: 'public',
    rateLimit: 300,
    pagingLimit: 300,
    token: 'loopback-token',
  };
  const options = { ...defaults, ...given };
  const statuses = [];
  const queued = [];
  const counters = { requests: 0, paging: 0, refused: 0 };
  const used = new Map();

  const formatId = (id) =>
    options.opaqueIds ? `Z${id.toString(16).padStart(20, '0')}` : String(id);
  const parseId = (text) => BigInt(text.replace('Z', '0x'));

  function timeline(tag, query, isShown) {
    const [min, max, since] = ['min_id', 'max_id', 'since_id'].map(
      (name) => query.has(name) && parseId(query.get(name)),
    );
    const limit = Math.min(40, Number(query.get('limit') ?? 20));
    const found = statuses
      .filter(
        (status) =>
          status.tags.includes(tag) && status.arrives <= options.clock() && isShown(status),
      )
      .filter(({ id }) => id > (min || since || 0n) && (max === false || id < max))
      .sort((a, b) => (a.id < b.id ? 1 : -1));
    return (min === false ? found.slice(0, limit) : found.slice(-limit)).map(({ json }) => json);
  }

  /** Counts a request in a period that is aligned to the clock, as Mastodon's are. */
  function countRequest(limit, period) {
    const reset = (Math.floor(options.clock() / period) + 1) * period;
    const key = `${period} ${reset}`;
    used.set(key, (used.get(key) ?? 0) + 1);
    return { limit, reset, remaining: limit - used.get(key) };
  }

  const server = createServer((request, response) => {
    counters.requests++;
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    const limits = [countRequest(options.rateLimit, 5 * MINUTE)];
    if (['min_id', 'max_id', 'since_id'].some((name) => searchParams.has(name))) {
      counters.paging++;
      limits.push(countRequest(options.pagingLimit, 15 * MINUTE));
    }
    const [{ limit, remaining, reset }] = limits.sort((a, b) => a.remaining - b.remaining);
    response.setHeader('x-ratelimit-limit', limit);
    response.setHeader('x-ratelimit-remaining', Math.max(0, remaining));
    response.setHeader('x-ratelimit-reset', new Date(reset).toISOString().replace('Z', '188Z'));
    if (remaining < 0) {
      counters.refused++;
      return FAULTS['rate-limit'](response);
    }
    const { authorization } = request.headers;
    const wrongToken = authorization && authorization !== `Bearer ${options.token}`;
    const fault = wrongToken ? 'unauthorized' : (queued.shift() ?? options.fault?.());
    if (fault) return FAULTS[fault](response);

    const json = (body, status = 200) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    const hashtag_feeds = { local: options.access, remote: options.remoteAccess ?? options.access };
    if (/^\/api\/v[12]\/instance$/.test(pathname))
      return json({ configuration: { timelines_access: { hashtag_feeds } } });
    const tag = /^\/api\/v1\/timelines\/tag\/([^/]+)$/.exec(pathname)?.[1];
    if (!tag) return json({ error: 'Not found' }, 404);
    if (Object.values(hashtag_feeds).includes('authenticated') && !authorization)
      return json({ error: 'This method requires an authenticated user' }, 422);
    const isStaff = options.staff && authorization;
    const isShown = ({ local }) =>
      isStaff || hashtag_feeds[local ? 'local' : 'remote'] !== 'disabled';
    return json(timeline(decodeURIComponent(tag).toLowerCase(), searchParams, isShown));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const mastodon = {
    url: `http://127.0.0.1:${server.address().port}`,
    options,
    counters,
    fail: (...faults) => void queued.push(...faults),
    /** A post is written `at` one time and `arrives` at another. Its id is from its arrival, unless the server `fetched` it. */
    add({ text, at = options.clock(), arrives = at, fetched = false, local = false, ...fields }) {
      const id = (BigInt(fetched ? at : arrives) << 16n) + BigInt(statuses.length);
      const json = {
        id: formatId(id),
        created_at: new Date(at).toISOString(),
        edited_at: null,
        content: html(text),
        language: 'en',
        url: `https://social.example/@a/${id}`,
        reblog: null,
        account: { id: '7', acct: local ? 'a' : 'a@social.example' },
        ...fields,
      };
      const tags = [...text.toLowerCase().matchAll(HASHTAG)].map(([, tag]) => tag);
      statuses.push({ id, arrives, local, json, tags });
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
      const feeds = Object.entries(topics).map(([topic, tags]) => ({
        topic,
        tags,
        server: mastodon.url,
        ...more,
      }));
      return Object.assign(context, {
        sources: feeds.map((feed) => mastodonSource(feed, context)),
      });
    },
    close: async () => server.close().closeAllConnections(),
  };
  return mastodon;
}
