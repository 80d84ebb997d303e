import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createRandom } from '../../src/util/random.ts';
import { authenticate, type Caller, X_BEARER, X_OAUTH } from './x-auth.ts';
import { complianceJobs } from './x-compliance.ts';
import { APP_ONLY, type CountOptions, countPosts } from './x-counts.ts';
import { X_FAULTS, type XBreak, type XFault, type XReply } from './x-faults.ts';
import { parseSearch, tokenFor, type XSearch } from './x-parameters.ts';
import { type PostIndex, postIndex, render, type Vocabulary } from './x-posts.ts';

export type { NewPost } from './x-posts.ts';
export type { XFault };
export { X_BEARER, X_OAUTH };

const RATE_WINDOW = 15 * 60_000;
const RATE_LIMITS = { app: 450, user: 300, counts: 300 };

/** Read at each request, except `clock`, `seed`, `index`, `indexDelayMs` and `port`, so a test can change `x.options`. */
export interface XOptions {
  clock?: () => number;
  port?: number;
  /** In place of `X_BEARER` and `X_OAUTH`. */
  credentials?: Partial<typeof X_BEARER & typeof X_OAUTH>;
  /** Which of `tweet.fields` and `post.fields` is accepted. */
  vocabulary?: Vocabulary;
  /** The names used in replies, if they are not those accepted. */
  replyVocabulary?: Vocabulary;
  /** Searches per 15 minutes, in place of X's 450 for an app and 300 for a user. */
  rateLimit?: number;
  indexDelayMs?: number;
  /** Posts to serve in place of those given to `add`. */
  index?: PostIndex;
  counts?: CountOptions;
  /** The chances, drawn from `seed`, that a page is cut short, or is empty although posts remain. */
  shortPages?: number;
  emptyPages?: number;
  seed?: number;
  /** Asked about each signed search for which no fault is queued. */
  fault?: (request: { number: number; params: Record<string, string> }) => XFault | undefined;
}

export type XServer = Awaited<ReturnType<typeof startX>>;

/** X's recent search and counts, on loopback. It returns retweets unless the query leaves them out, to keep clients honest. */
export async function startX(given: XOptions = {}) {
  const options = { ...given, counts: { ...given.counts } };
  const { clock = Date.now } = options;
  const added = postIndex(clock, options.indexDelayMs ?? 0);
  const index = options.index ?? added;
  const random = createRandom(options.seed ?? 1).next;
  const counters = {
    requests: 0,
    posts: 0,
    lostPosts: 0,
    repeats: 0,
    counts: 0,
    faults: 0,
    open: 0,
  };
  const requests: Record<string, string>[] = [];
  const countRequests: Record<string, string>[] = [];
  const returned = new Set<bigint>();
  const queued: XFault[] = [];
  const windows = {
    app: { used: 0, reset: 0 },
    user: { used: 0, reset: 0 },
    counts: { used: 0, reset: 0 },
  };

  let lastSearch: XSearch | undefined;

  const keys = () => ({ ...X_BEARER, ...X_OAUTH, ...options.credentials });
  const compliance = complianceJobs(keys, clock);

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (/^\/(oauth2|2\/compliance|storage)\//.test(request.url ?? '')) {
      return send(response, await compliance.reply(request).catch(() => X_FAULTS['500']));
    }
    response.setHeader('date', new Date(clock()).toUTCString());
    const url = new URL(request.url ?? '/', `http://${request.headers.host}`);
    if (request.method === 'GET' && url.pathname === '/2/tweets/counts/recent') {
      return send(response, count(url, request, response));
    }
    counters.requests++;
    counters.open++;
    response.on('close', () => counters.open--);
    const outcome = decide(url, request, response);
    if (typeof outcome === 'function') outcome(response);
    else send(response, outcome);
  }

  function count(url: URL, request: IncomingMessage, response: ServerResponse): XReply {
    const params = Object.fromEntries(url.searchParams);
    countRequests.push(params);
    const caller = authenticate(url, request.headers.authorization ?? '', keys());
    if (!caller) return X_FAULTS.unauthorized;
    if (caller === 'user') return APP_ONLY;
    if (!admit('counts', RATE_LIMITS.counts, response)) return X_FAULTS['rate-limit'];

    const reply = countPosts(params, index, options.counts, clock());
    if (reply.status === 200) counters.counts++;
    return reply;
  }

  function decide(url: URL, request: IncomingMessage, response: ServerResponse): XReply | XBreak {
    const params = Object.fromEntries(url.searchParams);
    requests.push(params);
    if (request.method !== 'GET' || url.pathname !== '/2/tweets/search/recent')
      return X_FAULTS['not-found'];

    const caller = authenticate(url, request.headers.authorization ?? '', keys());
    if (!caller) return X_FAULTS.unauthorized;
    if (!admit(caller, options.rateLimit ?? RATE_LIMITS[caller], response))
      return X_FAULTS['rate-limit'];

    const fault = queued.shift() ?? options.fault?.({ number: counters.requests, params });
    if (fault) counters.faults++;
    if (typeof fault === 'object') return fault;
    const outcome =
      fault && fault !== 'empty-page' && fault !== 'repeat' ? X_FAULTS[fault] : undefined;
    if (typeof outcome === 'object') return outcome;

    const search = parseSearch(params, options.vocabulary ?? 'tweet', clock());
    if ('status' in search) return outcome ?? search;
    if (fault === 'repeat' && lastSearch) return page({ ...lastSearch, size: search.size }, false);
    lastSearch = search;
    const postsBefore = counters.posts;
    const reply = page(search, fault === 'empty-page');
    if (outcome) counters.lostPosts += counters.posts - postsBefore;
    return outcome ?? reply;
  }

  function admit(caller: Caller | 'counts', limit: number, response: ServerResponse): boolean {
    if (clock() >= windows[caller].reset * 1000) {
      windows[caller] = { used: 0, reset: Math.ceil((clock() + RATE_WINDOW) / 1000) };
    }
    const used = ++windows[caller].used;
    response.setHeader('x-rate-limit-limit', limit);
    response.setHeader('x-rate-limit-remaining', Math.max(0, limit - used));
    response.setHeader('x-rate-limit-reset', windows[caller].reset);
    return used <= limit;
  }

  function page({ matches, since, until, size, fields }: XSearch, empty: boolean): XReply {
    const found = index.find(matches, since, until, size + 1);
    if (empty || (found.length > 0 && random() < (options.emptyPages ?? 0))) {
      return { status: 200, body: { meta: { result_count: 0, next_token: tokenFor(until) } } };
    }

    const posts = found.slice(
      0,
      found.length > 0 && random() < (options.shortPages ?? 0)
        ? 1 + Math.floor(random() * (size - 1))
        : size,
    );
    const [newest, oldest] = [posts[0]?.id, posts.at(-1)?.id];
    if (oldest === undefined) return { status: 200, body: { meta: { result_count: 0 } } };
    counters.posts += posts.length;
    counters.repeats += posts.filter(({ id }) => returned.has(id)).length;
    for (const { id } of posts) returned.add(id);
    const vocabulary = options.replyVocabulary ?? options.vocabulary ?? 'tweet';
    const meta = {
      newest_id: String(newest),
      oldest_id: String(oldest),
      result_count: posts.length,
      next_token: found.length > posts.length ? tokenFor(oldest) : undefined,
    };
    return {
      status: 200,
      body: { data: posts.map((post) => render(post, fields, vocabulary)), meta },
    };
  }

  const server = createServer(handle).listen(options.port ?? 0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    options,
    compliance,
    /**
     * X would charge for `posts` and `counts`, at one price. Of `posts`, `lostPosts` were in replies
     * that broke, and `repeats` had been returned before.
     * `requests` is the searches, and `open` those neither answered nor abandoned.
     */
    counters,
    /** The parameters of every search so far. */
    requests,
    /** The parameters of every request for counts so far, refused or not. */
    countRequests,
    add: added.add,
    edit: added.edit,
    /** Queues faults, one for each of the next requests. */
    fail: (...faults: XFault[]): void => void queued.push(...faults),
    async close(): Promise<void> {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}

function send(response: ServerResponse, { status, body, headers }: XReply): void {
  const text = typeof body === 'string' ? body : JSON.stringify(body);
  const textType = text.startsWith('<') ? 'text/html' : 'text/plain';
  const type = typeof body === 'string' ? textType : 'application/json';
  response.writeHead(status, { 'content-type': `${type}; charset=utf-8`, ...headers }).end(text);
}
