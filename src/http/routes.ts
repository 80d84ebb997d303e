import { Hono } from 'hono';
import type { App } from '../app.ts';
import { statusOf } from '../insights/status.ts';

export function routes(app: App): Hono {
  const http = new Hono();
  http.get('/api/health', async (c) => {
    try {
      await app.store.jobs.get('backlog');
      return c.json({ ok: true });
    } catch {
      return c.json({ ok: false }, 503);
    }
  });
  http.get('/api/status', async (c) => c.json(await statusOf(app)));
  http.notFound((c) => c.json({ error: 'There is no such route.' }, 404));
  return http;
}
