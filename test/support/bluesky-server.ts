// Jetstream and `getPosts` on loopback, with their limits and traps.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { WebSocketServer } from 'ws';
import { createBlueskySources } from '../../src/sources/bluesky/source.ts';
import { HOUR, iso, MINUTE } from '../../src/util/time.ts';

const POSTS = 'app.bsky.feed.post';
const STATUSES = { 'rate-limit': 429, 500: 500, unauthorized: 401, html: 200 };

/**
 * Options: `fault(kind)` names what goes wrong with a `stream` or a `lookup`; `replayHours`; `skew`, by which this
 * host's times differ; and `rewrite(frames)`, which changes what a connection sends.
 */
export async function startBluesky({ clock = Date.now, ...options } = {}) {
  const events = [];
  const posts = new Map();
  const optedOut = new Set();
  const faults = [];
  const counters = { requests: 0, connections: 0, lookups: 0, refused: 0 };

  function commit(post, operation, at) {
    const { did, rkey, collection, record } = post;
    const rev = String(events.length).padStart(13, '2');
    const change = { rev, operation, collection, rkey, ...(operation !== 'delete' && { record }) };
    events.push({ at, did, kind: 'commit', commit: change });
  }

  function takeFault(kind) {
    counters.requests++;
    return faults.shift() ?? options.fault?.(kind);
  }

  const resetTime = () => Math.ceil((clock() + 5 * MINUTE) / 1000);

  function listFrames(query) {
    const now = clock();
    const oldest = now - (options.replayHours ?? 36) * HOUR;
    const from = Math.min(Math.max(Number(query.get('cursor')) / 1000, oldest), now);
    // The network is never quiet: other people's events mark where the replay begins, and the present.
    const other = (at) => ({ at, did: 'did:plc:other', kind: 'identity' });
    const replayed = events
      .filter(({ at }) => at >= from && at <= now)
      .filter(({ commit }) => commit.collection === query.get('wantedCollections'))
      .sort((a, b) => a.at - b.at);
    return [other(from), ...replayed, other(now + 1)].map(({ at, ...event }) =>
      JSON.stringify({ ...event, time_us: (at + (options.skew ?? 0)) * 1000 }),
    );
  }

  function view(uri) {
    const post = posts.get(uri);
    if (!post || clock() < post.at + post.indexDelay) return [];
    const labels = optedOut.has(post.did) ? [{ src: post.did, val: '!no-unauthenticated' }] : [];
    return { uri, record: post.record, indexedAt: iso(post.at), author: { did: post.did, labels } };
  }

  const server = createServer((request, response) => {
    const url = new URL(request.url, 'http://localhost');
    const fault = takeFault('lookup');
    const uris = url.searchParams.getAll('uris');
    counters.lookups++;
    if (fault === 'cut') return request.socket.destroy();
    if (fault === 'empty') return response.end('{"posts":[]}');
    if (fault)
      return response.writeHead(STATUSES[fault], { 'ratelimit-reset': resetTime() }).end('<html>');
    const isValid = uris.length <= 25 && uris.every((uri) => /^at:\/\/did:\S+$/.test(uri));
    if (url.pathname !== '/xrpc/app.bsky.feed.getPosts' || !isValid) {
      counters.refused++;
      return response.writeHead(400).end('{"error":"InvalidRequest"}');
    }
    response.end(JSON.stringify({ posts: uris.flatMap(view) }));
  });

  const sockets = new WebSocketServer({ noServer: true });
  server.on('upgrade', (request, socket, head) => {
    const url = new URL(request.url, 'http://localhost');
    const fault = takeFault('stream');
    const status = url.pathname === '/subscribe' ? STATUSES[fault] : 404;
    socket.on('error', () => {});
    if (status)
      return socket.end(`HTTP/1.1 ${status} No\r\nratelimit-reset: ${resetTime()}\r\n\r\n`);
    sockets.handleUpgrade(request, socket, head, (client) => {
      counters.connections++;
      const all = listFrames(url.searchParams);
      const frames = fault === 'cut' ? all.slice(0, all.length >> 1) : all;
      socket.cork();
      for (const frame of options.rewrite?.(frames) ?? frames)
        client.send(frame, { binary: false });
      socket.uncork();
      if (fault === 'cut') socket.end();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const streamUrl = url.replace('http', 'ws');

  return {
    url,
    streamUrl,
    options,
    counters,
    optedOut,
    fail: (fault) => faults.push(fault),
    add({
      text,
      at = clock(),
      did = 'did:plc:author',
      collection = POSTS,
      indexDelay = 0,
      ...rest
    }) {
      const rkey = `3k${events.length}`;
      const record = { text, createdAt: iso(at), ...rest };
      const uri = `at://${did}/${collection}/${rkey}`;
      posts.set(uri, { did, rkey, collection, record, at, indexDelay });
      commit(posts.get(uri), 'create', at);
      return uri;
    },
    edit(uri, text) {
      const post = posts.get(uri);
      post.record = { ...post.record, text };
      commit(post, 'update', clock());
    },
    remove(uri) {
      commit(posts.get(uri), 'delete', clock());
      posts.delete(uri);
    },
    follow(context, topics = { azure: ['Azure'] }, { language, ...limits } = {}) {
      const shared = { language, lookbackHours: 1, streamUrl, apiUrl: url };
      context.sources = createBlueskySources(
        Object.entries(topics).map(([topic, keywords]) => ({ topic, keywords, ...shared })),
        { clock: context.clock, ...limits },
      );
      return context;
    },
    async close() {
      for (const client of sockets.clients) client.terminate();
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
