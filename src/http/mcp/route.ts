import type { Handler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import type { App } from '../../app/app.ts';
import { isLoopback } from '../../settings/values.ts';
import { once } from '../../util/once.ts';
import { readMessage } from './message.ts';

/** Answers `/api/mcp`. The SDK is loaded for the first request that passes the checks. */
export function mcpRoute(app: App): Handler {
  const loadHandler = once(async () => (await import('./server.ts')).createHandler(app));

  return async (c) => {
    const { url, method, headers } = c.req.raw;
    const origin = headers.get('origin');
    if (origin !== null && !isOwnOrigin(origin, new URL(url), app)) {
      throw new HTTPException(403, { message: 'A page from another origin may not use MCP.' });
    }
    if (method !== 'POST') {
      return c.json({ error: 'MCP takes POST only.' }, 405, { allow: 'POST' });
    }
    const parsedBody = await readMessage(c.req.raw);
    const handler = await loadHandler();
    return handler.fetch(new Request(url, { method, headers }), { parsedBody });
  };
}

/** To match the request's host is not enough: a page that points its own name at this machine does so too. */
function isOwnOrigin(origin: string, requested: URL, { settings }: App): boolean {
  if (isLoopback(requested) && origin === requested.origin) return true;
  return origin === new URL(settings.alerts.dashboard).origin;
}
