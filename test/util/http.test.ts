import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MEGABYTE, NoReplyError, parseRetryAfter, sendRequest } from '../../src/util/http.ts';

async function serve(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const serveRedirect = (location: string): Promise<string> =>
  serve((_, response) => response.writeHead(302, { location }).end());

const follow = { allowRedirect: () => true };

describe('a reply', () => {
  test('is returned whatever its status, as bytes and as text', async () => {
    const url = await serve((request, response) => {
      request.pipe(response.writeHead(500, { 'x-method': request.method }));
    });
    const reply = await sendRequest(url, { method: 'PUT', body: '\ufeffé' });
    expect(reply).toMatchObject({ status: 500, ok: false, bytes: Buffer.from('\ufeffé') });
    expect(reply.headers.get('x-method')).toBe('PUT');
    expect(reply.text()).toBe('é');
  });

  test('to a conditional request may be a 304, which is no redirect', async () => {
    const url = await serve((request, response) => {
      response.writeHead(request.headers['if-none-match'] === '"a"' ? 304 : 200).end();
    });
    const reply = await sendRequest(url, { ...follow, headers: { 'if-none-match': '"a"' } });
    expect(reply).toMatchObject({ status: 304, bytes: Buffer.alloc(0) });
  });

  test('may fill the size limit, and not pass it', async () => {
    const url = await serve((_, response) => response.end('12345'));
    expect((await sendRequest(url, { maxBytes: 5 })).text()).toBe('12345');
    await expect(sendRequest(url, { maxBytes: 4 })).rejects.toMatchObject({
      reason: 'too-large',
      message: 'the reply is larger than 4 bytes',
    });
  });

  test('is limited to 10 MB after decompression', async () => {
    const body = gzipSync(Buffer.alloc(10 * MEGABYTE + 1));
    const url = await serve((_, response) =>
      response.writeHead(200, { 'content-encoding': 'gzip' }).end(body),
    );
    await expect(sendRequest(url)).rejects.toThrow('the reply is larger than 10 MB');
  });

  test('whose body is not wanted need not end', async () => {
    const url = await serve((_, response) => response.writeHead(202).write('more'));
    expect(await sendRequest(url, { discardBody: true })).toMatchObject({ status: 202, ok: true });
  });
});

describe('no reply', () => {
  test.each<[string, RequestListener]>([
    ['headers', () => {}],
    ['body', (_, response) => response.write('more')],
  ])('the deadline covers the %s', async (_, listener) => {
    await expect(sendRequest(await serve(listener), { timeoutMs: 100 })).rejects.toMatchObject({
      reason: 'timeout',
      message: 'gave up after 0.1 s',
    });
  });

  test('a signal cancels a request, before or after it leaves', async () => {
    const stop = new AbortController();
    let requests = 0;
    const url = await serve(() => {
      requests++;
      stop.abort();
    });
    const { signal } = stop;
    await expect(sendRequest(url, { signal })).rejects.toMatchObject({ reason: 'aborted' });
    await expect(sendRequest(url, { signal })).rejects.toMatchObject({ reason: 'aborted' });
    expect(requests).toBe(1);
  });

  test('the status of a reply that was cut short is kept', async () => {
    const url = await serve((request, response) => {
      response.writeHead(429).write('half', () => request.socket.end());
    });
    const error = await sendRequest(url).catch((thrown) => thrown);
    expect(error.reason).toBe('connection');
    expect(error.head.status).toBe(429);
  });

  test('the error holds no address, header or password', async () => {
    const url = await serve((request, response) => {
      response
        .writeHead(200, { 'set-cookie': 'hunter2' })
        .write('half', () => request.socket.end());
    });
    const requests = [
      () => sendRequest(`${url}/hunter2`),
      () => sendRequest('hunter2'),
      () => sendRequest(url.replace('//', '//user:hunter2@')),
      () => sendRequest(url, { headers: { authorization: 'hunter2\nhunter2' } }),
    ];
    for (const request of requests) {
      const error = await request().catch((thrown) => thrown);
      expect(error).toBeInstanceOf(NoReplyError);
      expect(inspect(error, { depth: null })).not.toMatch(/hunter2|127\.0\.0\.1/);
    }
  });
});

describe('a redirect', () => {
  test('is not followed unless asked, and never for a POST', async () => {
    const url = await serveRedirect('/next');
    expect((await sendRequest(url)).status).toBe(302);
    expect((await sendRequest(url, { ...follow, method: 'POST' })).status).toBe(302);
  });

  test('is checked at each step, and a refused address is never asked', async () => {
    const asked: unknown[] = [];
    const url = await serve((request, response) => {
      asked.push(request.url);
      response.writeHead(301, { location: `${request.url}x` }).end();
    });
    const allowRedirect = async (to: URL) => to.pathname !== '/xx';
    await expect(sendRequest(url, { allowRedirect })).rejects.toThrow('not allowed');
    expect(asked).toEqual(['/', '/x']);
  });

  test('carries secrets within an origin, and not to another', async () => {
    const echo: RequestListener = (request, response) => {
      if (request.url === '/') response.writeHead(307, { location: '/echo' }).end();
      else response.end(`${request.headers['api-key']} ${request.headers.accept}`);
    };
    const request = { ...follow, headers: { 'Api-Key': 'secret', Accept: 'text/xml' } };
    const url = await serve(echo);
    expect((await sendRequest(url, request)).text()).toBe('secret text/xml');
    const reply = await sendRequest(await serveRedirect(url), request);
    expect(reply.text()).toBe('undefined text/xml');
    expect(reply.url.href).toBe(`${url}/echo`);
  });

  test.each([
    ['/', 'more than 5 redirects'],
    ['data:,text', 'names no web address'],
    ['http://', 'names no web address'],
  ])('to %s is refused', async (location, message) => {
    await expect(sendRequest(await serveRedirect(location), follow)).rejects.toThrow(message);
  });

  test('whose check hangs meets the deadline', async () => {
    const request = { timeoutMs: 200, allowRedirect: () => new Promise<boolean>(() => {}) };
    await expect(sendRequest(await serveRedirect('/'), request)).rejects.toThrow('gave up');
  });
});

describe('Retry-After', () => {
  const now = Date.UTC(2026, 10, 6, 8, 49, 0);

  test.each([
    ['0', 0],
    [' 1.5 ', 1500],
    ['Fri, 06 Nov 2026 08:49:37 GMT', 37_000],
    ['Friday, 06-Nov-26 08:49:37 GMT', 37_000],
    ['Fri Nov  6 08:49:37 2026', 37_000],
    ['Fri, 06 Nov 2026 08:48:00 GMT', undefined],
    ['9'.repeat(400), Number.MAX_SAFE_INTEGER],
    ['-5', undefined],
    ['soon 2099', undefined],
    ['', undefined],
    [null, undefined],
  ])('case %#', (header, wait) => {
    expect(parseRetryAfter(header, now)).toBe(wait);
  });

  test('seconds and a date give the same wait', () => {
    const property = fc.property(fc.nat(), (seconds) => {
      const date = new Date(now + seconds * 1000).toUTCString();
      expect(parseRetryAfter(String(seconds), now)).toBe(seconds * 1000);
      expect(parseRetryAfter(date, now)).toBe(seconds * 1000);
    });
    fc.assert(property, { seed: 1 });
  });

  test('any text gives nothing, or a finite wait that is not negative', () => {
    const header = fc.oneof(fc.string(), fc.double().map(String), fc.date().map(String));
    const property = fc.property(header, (text) => {
      const wait = parseRetryAfter(text, now);
      return wait === undefined || (Number.isFinite(wait) && wait >= 0);
    });
    fc.assert(property, { seed: 1 });
  });
});
