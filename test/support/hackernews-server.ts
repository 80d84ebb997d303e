import { once } from 'node:events';
import { createServer } from 'node:http';
import { distance } from 'fastest-levenshtein';
import { createHackerNewsSources } from '../../src/sources/hackernews/source.ts';

const HOUR = 3_600_000;
const MAX_HITS = 1000;
const SEARCHED = 'title,url,author,story_text,comment_text';
const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', "'": '&#x27;', '/': '&#x2F;' };

const toHtml = (text) =>
  text.replace(/[&<>'/]/g, (sign) => ENTITIES[sign]).replaceAll('\n\n', '<p>');
const wordsOf = (text) =>
  text
    .replace(/&#?\w+;|<\w+>/g, ' ')
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

const index = new Map();
const indexField = (text) => index.get(text) ?? index.set(text, wordsOf(text)).get(text);

const FAULTS = {
  '500': (response) => response.writeHead(500).end('{"message":"Oops"}'),
  html: (response) => response.writeHead(200).end('<html>Sign in to this network</html>'),
  cut: (response) => response.writeHead(200).write('{"hits":[', () => response.destroy()),
  unauthorized: (response) => response.writeHead(401).end(),
  forbidden: (response) => response.writeHead(403).end(),
  'rate-limit': (response) => response.writeHead(429).end(),
};

/** As Algolia's: it forgives typos, completes the last word and looks in user names, unless it is told not to. */
function compileQuery(parameters) {
  const terms = (parameters.get('query') ?? '').match(/"[^"]*"|\S+/g) ?? [];
  const wanted = terms.filter((term) => !term.startsWith('-')).flatMap(wordsOf);
  const unwanted = terms.filter((term) => term.startsWith('-')).flatMap(wordsOf);
  const fields = (parameters.get('restrictSearchableAttributes') ?? SEARCHED).split(',');
  const forgives = parameters.get('typoTolerance') !== 'false';
  const completes = parameters.get('queryType') !== 'prefixNone';
  const fits = (word, at) => (other) =>
    other === word ||
    (forgives && word.length >= 4 && distance(word, other) <= (word.length >= 8 ? 2 : 1)) ||
    (completes && at === wanted.length - 1 && other.startsWith(word));
  return (hit) => {
    const words = fields.flatMap((field) => indexField(hit[field] ?? ''));
    return (
      wanted.every((word, at) => words.some(fits(word, at))) &&
      !unwanted.some((word) => words.includes(word))
    );
  };
}

function compileTimes(filters) {
  const tests = filters.map((filter) => {
    const [, sign, bound] = /^created_at_i(<=?|>=?|=)(\d+)$/.exec(filter) ?? [];
    return (second) => sign?.includes(['<', '=', '>'][Math.sign(second - Number(bound)) + 1]);
  });
  return (hit) => tests.every((test) => test(hit.created_at_i));
}

/**
 * The search of Hacker News on loopback. Its index has nothing written after `stalledAt`, and else always has
 * something new. With `sloppy`, it ignores the parameters that ask for exact matches.
 */
export async function startHackerNews(given = {}) {
  const options = { clock: Date.now, rateLimit: 10_000, ...given };
  const items = [];
  const queued = [];
  const counters = { requests: 0, refused: 0, busiestHour: 0 };
  let lastHour = [];

  function search(parameters) {
    const now = options.clock();
    const indexed = Math.min(options.stalledAt ?? now, now);
    const chatter = { objectID: '1', created_at_i: Math.floor(indexed / 1000), _tags: ['story'] };
    const hitsPerPage = Math.min(MAX_HITS, Number(parameters.get('hitsPerPage') ?? 20));
    const start = Number(parameters.get('page') ?? 0) * hitsPerPage;
    if (start >= MAX_HITS) return { hits: [], nbHits: 0, message: 'only 1000 hits can be fetched' };

    const tags = parameters.get('tags')?.match(/\([^)]*\)|[^,]+/g) ?? [];
    const asked = options.sloppy
      ? new URLSearchParams({ query: parameters.get('query') ?? '' })
      : parameters;
    const found = items
      .filter(({ at, arrives }) => at <= indexed && arrives <= now)
      .map(({ hit }) => hit)
      .concat(chatter)
      .filter(compileTimes(parameters.get('numericFilters')?.split(',') ?? []))
      .filter((hit) => tags.every((anyOf) => anyOf.includes(hit._tags[0])))
      .filter(compileQuery(asked))
      .sort((a, b) => b.created_at_i - a.created_at_i);
    const hits = found.slice(start, Math.min(MAX_HITS, start + hitsPerPage));
    return { hits, nbHits: found.length, hitsPerPage };
  }

  const server = createServer((request, response) => {
    counters.requests++;
    lastHour = [...lastHour.filter((time) => time > options.clock() - HOUR), options.clock()];
    counters.busiestHour = Math.max(counters.busiestHour, lastHour.length);
    if (lastHour.length > options.rateLimit) {
      counters.refused++;
      return FAULTS['rate-limit'](response);
    }
    const fault = queued.shift() ?? options.fault?.();
    if (fault) return FAULTS[fault](response);
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    if (pathname !== '/api/v1/search_by_date') return response.writeHead(404).end();
    response.writeHead(200, { 'content-type': 'application/json' });
    return response.end(JSON.stringify(search(searchParams)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const hackernews = {
    url: `http://127.0.0.1:${server.address().port}`,
    options,
    counters,
    fail: (...faults) => void queued.push(...faults),
    /** A comment or, given a `title`, a story. It is written `at` one time and `arrives` in the index at another. */
    add({ text = '', at = options.clock(), arrives = at, ...fields }) {
      const kind = fields.title ? 'story' : 'comment';
      const hit = {
        objectID: String(46_000_000 + items.length),
        created_at_i: Math.floor(at / 1000),
        author: 'someone',
        url: null,
        [`${kind}_text`]: toHtml(text) || null,
        _tags: [kind],
        ...fields,
      };
      items.push({ at, arrives, hit });
      return hit.objectID;
    },
    /** Gives a context its topics, as `{ name: keywords }`. */
    follow(context, topics = { azure: ['Azure'] }) {
      const { url } = hackernews;
      const all = Object.entries(topics).map(([topic, keywords]) => ({ topic, keywords, url }));
      return Object.assign(context, { sources: createHackerNewsSources(all, context) });
    },
    close: async () => server.close().closeAllConnections(),
  };
  return hackernews;
}
