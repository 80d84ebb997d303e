import { timingSafeEqual } from 'node:crypto';
import { Hono, type HonoRequest } from 'hono';
import type { App } from '../app/app.ts';
import { InputError } from '../domain/problem.ts';
import { isLoopback } from '../settings/values.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { dataRoutes, openRoutes } from './routes.ts';

export const bracketIpv6 = (host: string): string => (host.includes(':') ? `[${host}]` : host);

const isLocal = (authority: string): boolean =>
  URL.canParse(`http://${authority}`) && isLoopback(new URL(`http://${authority}`));

export function checkAddress(host: string, apiKey: string | undefined): void {
  if (apiKey || isLocal(bracketIpv6(host))) return;
  throw new InputError(
    'To listen beyond loopback, set MOODWIRE_API_KEY. Otherwise anyone could read your posts.',
  );
}

/** Where the Functions host looks, and then as a bearer token, which is all that some MCP clients can send. */
function readKey(request: HonoRequest): string | undefined {
  const bearer = /^Bearer +(.+)$/i.exec(request.header('authorization') ?? '')?.[1];
  return request.header('x-functions-key') ?? request.query('code') ?? bearer;
}

/** The routes for `moodwire start`, behind the checks that the Functions host makes in Azure. */
export function guardedRoutes(app: App, host: string): Hono {
  const { apiKey } = app.settings;
  const open = openRoutes(app);
  const data = dataRoutes(app);
  const isKey = (given = ''): boolean =>
    timingSafeEqual(Buffer.from(fingerprint(given)), Buffer.from(fingerprint(apiKey)));

  return new Hono().all('*', (c) => {
    // A web page can point its own name at 127.0.0.1, and would then be allowed to read the replies.
    if (isLocal(bracketIpv6(host)) && !isLocal(c.req.header('host') ?? '')) {
      return c.json({ error: 'This server answers to localhost only.' }, 403);
    }
    if (!c.req.path.startsWith('/api/') || c.req.path === '/api/health')
      return open.fetch(c.req.raw);
    if (!apiKey || isKey(readKey(c.req))) return data.fetch(c.req.raw);
    return c.json({ error: 'Send MOODWIRE_API_KEY in the header x-functions-key.' }, 401);
  });
}
