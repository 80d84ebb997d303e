import { readFile } from 'node:fs/promises';
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { secureHeaders } from 'hono/secure-headers';
import type { App } from '../app/app.ts';
import { InputError, ProblemError, toProblem } from '../domain/problem.ts';
import { ENDPOINTS, type HostOptions } from './endpoints.ts';
import { mcpRoute } from './mcp/route.ts';
import { openApi } from './openapi.ts';

const ASSETS = {
  '/': ['index.html', 'text/html; charset=utf-8'],
  '/app.js': ['app.js', 'text/javascript; charset=utf-8'],
  '/app.css': ['app.css', 'text/css; charset=utf-8'],
  '/icon.svg': ['icon.svg', 'image/svg+xml'],
} as const;

const NONE = ["'none'"];
const SELF = ["'self'"];
const contentSecurityPolicy = {
  defaultSrc: NONE,
  scriptSrc: SELF,
  styleSrc: SELF,
  imgSrc: SELF,
  connectSrc: SELF,
  baseUri: NONE,
  formAction: NONE,
  frameAncestors: NONE,
};

/** What needs no key. Kept apart, so that no spelling of a path leads from here to data. */
export function openRoutes(app: App): Hono {
  const http = createBaseRoutes(app);
  for (const [path, [file, type]] of Object.entries(ASSETS)) {
    // The build puts the dashboard beside the bundle.
    http.get(path, async (c) =>
      c.body(await readFile(new URL(`dashboard/${file}`, import.meta.url), 'utf8'), 200, {
        'content-type': type,
      }),
    );
  }
  return http.get('/api/health', (c) =>
    app.store.jobs.get('backlog').then(
      () => c.json({ ok: true }),
      () => c.json({ ok: false }, 503),
    ),
  );
}

/** What the host must guard with the key. */
export function dataRoutes(app: App, host: HostOptions = {}): Hono {
  const http = createBaseRoutes(app);
  for (const [name, { answer }] of Object.entries(ENDPOINTS)) {
    http.get(`/api/${name}`, async (c) => {
      const query = Object.fromEntries(
        Object.entries(c.req.query()).filter(([, value]) => value !== ''),
      );
      const reply = await answer(app, query, host);
      return reply instanceof Response ? reply : c.json(reply);
    });
  }
  http.all('/api/mcp', mcpRoute(app));
  return http.get('/api/openapi.json', (c) => c.json(openApi()));
}

/** The headers and the error replies that all routes share. */
function createBaseRoutes({ log }: App): Hono {
  return new Hono()
    .use(
      secureHeaders({ contentSecurityPolicy, strictTransportSecurity: false }),
      async (c, next) => {
        await next();
        c.header('cache-control', 'no-store');
      },
    )
    .notFound((c) => c.json({ error: 'There is no such route.' }, 404))
    .onError((error, c) => {
      if (error instanceof InputError) return c.json({ error: error.message }, 400);
      if (error instanceof ProblemError) return c.json({ error: error.message }, 503);
      if (error instanceof HTTPException) return c.json({ error: error.message }, error.status);
      log.warn('problem', { problem: 'unexpected', message: toProblem(error).message });
      return c.json({ error: 'Something went wrong. The log says what.' }, 500);
    });
}
