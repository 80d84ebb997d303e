import functions from '@azure/functions';
import { Hono } from 'hono';
import { expect, test } from 'vitest';
import { forwardRequest } from '../../src/functions/forward.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { closing, contextOn, posts, proxiedTables } from '../support/parts.ts';
import { unpacked } from '../support/unpacked.ts';

test("a request's method, headers and body reach the routes", async () => {
  const routes = new Hono().post('/api/echo', async (c) =>
    c.text(`${c.req.query('a')} ${c.req.header('x-b')} ${await c.req.text()}`, 201, { 'x-d': '4' }),
  );
  const request = new functions.HttpRequest({
    method: 'POST',
    url: 'http://localhost/api/echo?a=1',
    headers: { 'x-b': '2' },
    body: { string: 'três' },
  });
  const response = new functions.HttpResponse(await forwardRequest(request, routes));
  expect([response.status, response.headers.get('x-d'), await response.text()]).toEqual([
    201,
    '4',
    '1 2 três',
  ]);
});

test('under the host an export comes whole with its length, or is a 503 when storage fails midway', async () => {
  const { proxy, open } = await proxiedTables();
  await analyze(contextOn(open), [
    ...posts(250),
    ...posts(1, { id: 'older', createdAt: '2026-12-01T00:00:00.000Z' }),
  ]);
  const { host } = await closing(unpacked({ AzureWebJobsStorage: proxy.connectionString }));

  const whole = await host.http('query', '/api/export?format=jsonl');
  const text = await whole.text();
  expect(text.trim().split('\n')).toHaveLength(251);
  expect(whole.headers.get('content-length')).toBe(String(Buffer.byteLength(text)));

  const posted = await host.http('query', '/api/export', { method: 'POST', body: '{}' });
  expect([posted.status, await posted.json()]).toEqual([404, { error: 'There is no such route.' }]);

  proxy.fault = ({ url }) => (/results.*2026-?12-?01/.test(url) ? 'forbidden' : undefined);
  const failed = await host.http('query', '/api/export?format=jsonl');
  expect([failed.status, await failed.json()]).toEqual([
    503,
    { error: expect.stringContaining('Table Storage') },
  ]);
});
