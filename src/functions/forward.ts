import type { HttpRequest, HttpResponseInit } from '@azure/functions';
import type { Hono } from 'hono';

/** Hands the whole of a Functions request to the routes, and their response back. */
export async function forwardRequest(
  request: HttpRequest,
  routes: Hono,
): Promise<HttpResponseInit> {
  // Node wants `duplex` beside a streamed body, and the DOM's types do not know it.
  const init: RequestInit & { duplex: 'half' } = {
    method: request.method,
    headers: [...request.headers],
    body: request.body as ReadableStream<Uint8Array> | null,
    duplex: 'half',
  };
  const response = await routes.fetch(new Request(request.url, init));
  return {
    status: response.status,
    headers: [...response.headers],
    body: response.body as AsyncIterable<Uint8Array> | null,
  };
}
