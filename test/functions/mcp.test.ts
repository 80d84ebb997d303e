import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { connectAssistant, REVISIONS } from '../support/mcp-client.ts';
import { closing, contextOn, posts, proxiedTables } from '../support/parts.ts';
import { unpacked } from '../support/unpacked.ts';

test('the deployment package serves MCP from the function that needs the key', async () => {
  const { proxy, open } = await proxiedTables();
  await analyze(contextOn(open), posts(5));
  const { host } = await closing(unpacked({ AzureWebJobsStorage: proxy.connectionString }));
  const fetch = (url, init) => host.http('query', String(url), init);
  expect(host.functions.query.trigger).toMatchObject({
    authLevel: 'function',
    route: 'api/{name}',
  });

  const route = await (await host.http('query', '/api/posts?limit=2')).json();
  expect(route.posts).toHaveLength(2);
  for (const revision of Object.keys(REVISIONS)) {
    const { ask } = await closing(connectAssistant('http://localhost:7071', { revision, fetch }));
    expect(await ask('posts', { limit: 2 })).toEqual(route);
  }

  // `func start` checks no key, so only the origin keeps out a page that has rebound its name.
  const headers = { origin: 'http://page.invalid:7071' };
  const rebound = await fetch(`${headers.origin}/api/mcp`, { method: 'POST', headers, body: '{}' });
  const long = await fetch('/api/mcp', { method: 'POST', body: ' '.repeat(70_000) });
  const keyless = await host.http('health', '/api/mcp');
  expect([rebound.status, long.status, keyless.status]).toEqual([403, 413, 404]);
});

test('neither host loads the SDK at start-up', () => {
  const read = (file) => readFileSync(`dist/${file}`, 'utf8');
  const hasSdk = (file) => /\bMcpServer\s*=\s*class\b|\bclass McpServer\b/.test(read(file));
  const loaded = new Set(['functions.js', 'cli.js']);
  for (const file of loaded) {
    for (const [, chunk] of read(file).matchAll(/(?:from|import)\s*"\.\/([^"]+)"/g))
      loaded.add(chunk);
  }
  expect(loaded.size).toBeGreaterThan(2);
  expect([...loaded].filter(hasSdk)).toEqual([]);
  expect(readdirSync('dist').filter((file) => file.endsWith('.js') && hasSdk(file))).not.toEqual(
    [],
  );
});
