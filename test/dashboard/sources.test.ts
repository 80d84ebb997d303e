import { once } from 'node:events';
import { serve } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import axe from 'axe-core';
import { Hono } from 'hono';
import { expect, onTestFinished, test } from 'vitest';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { ByMeter } from '../../src/queries/spending.ts';
import { loadStatus } from '../../src/queries/status.ts';
import { loadSummary } from '../../src/queries/summary.ts';
import { loadTopics } from '../../src/queries/topics.ts';
import { SOURCE_LABELS } from '../../src/sources/registry.ts';
import { HOUR, iso, toDay } from '../../src/util/time.ts';
import { CHROMIUM, launchBrowser } from '../support/browser.ts';
import { startFeeds } from '../support/feed-server.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { closing, contextOn, NOON, never, post } from '../support/parts.ts';

/** A source with `count` posts, which stand for `counted`. */
const createSource = (name, count, counted) => ({
  name,
  topic: 'azure',
  account: name,
  async *read() {
    const createdAt = iso(NOON - HOUR);
    const posts = Array.from({ length: count }, (_, n) => ({
      topic: 'azure',
      source: name,
      id: `${n}`,
      text: `${name} ${n}`,
      createdAt,
    }));
    const volumes = counted && [{ start: createdAt, volume: { posts: counted } }];
    yield { posts, volumes, cursor: {}, through: iso(NOON) };
  },
});

const createApp = () =>
  contextOn(memoryTables(), {
    settings: {
      budgets: Object.keys(ByMeter.shape).map((key) => ({ key, daily: 0 })),
      skipped: [],
      warnings: [],
    },
    channels: [],
  });

/** One source that is well, one that is flooded and one that fails. */
async function pollMixedSources() {
  const app = createApp();
  const feeds = await closing(startFeeds({ clock: app.clock, fault: () => 404 }));
  feeds.follow(app).sources.unshift(createSource('twitter', 10), createSource('mastodon', 10, 30));
  await poll(app, { stop: never });
  await upkeep(app, { stop: never });
  const intake = { days: { [toDay(iso(NOON))]: 40_000 }, slots: [] };
  await app.store.cursors.update('azure_mastodon', (state) => ({ ...state, intake }));
  return app;
}

/** A source whose first poll finds a post in each of the last `hours`. */
const createLookingBack = (name, hours) => ({
  name,
  topic: 'azure',
  account: name,
  async *read() {
    const posts = Array.from({ length: hours }, (_, n) =>
      post(n + 1, { source: name, createdAt: iso(NOON - (n + 1) * HOUR) }),
    );
    yield { posts, cursor: {}, through: iso(NOON) };
  },
});

/** The built page. */
async function serveDashboard(app) {
  const routes = new Hono()
    .get('/api/topics', async (c) =>
      c.json({ topics: await loadTopics(app), sourceLabels: SOURCE_LABELS }),
    )
    .get('/api/status', async (c) => c.json(await loadStatus(app)))
    .get('/api/summary', async (c) => c.json(await loadSummary(app, c.req.query())))
    .get('/api/*', (c) => c.json({ alerts: [], posts: [] }))
    .use(serveStatic({ root: 'dist/dashboard' }));
  const server = serve({
    fetch: routes.fetch,
    hostname: '127.0.0.1',
    port: 0,
    overrideGlobalObjects: false,
  });
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

async function openDashboard(app) {
  const [url, browser] = await Promise.all([serveDashboard(app), closing(launchBrowser())]);
  const page = await browser.newPage({ timezoneId: 'UTC', locale: 'en-GB' });
  await page.clock.setFixedTime(NOON);
  await page.goto(url);
  const shows = (selector) =>
    expect.poll(async () => (await page.locator(selector).allTextContents()).join('|'), {
      timeout: 8000,
    });
  return { page, shows };
}

test.skipIf(!CHROMIUM)('a source that joined late does not pass for a rise', async () => {
  const app = createApp();
  app.sources = [createLookingBack('hackernews', 96), createLookingBack('bluesky', 2)];
  await poll(app, { stop: never });
  await upkeep(app, { stop: never });
  const { page, shows } = await openDashboard(app);

  await shows('.card').toContain('Posts from Bluesky begin only at');
  await shows('.figures small').toBe('');
  await page.locator('.sources button', { hasText: 'Hacker News' }).click();
  await shows('.figures small').toMatch(/%\|.* points/);
  await shows('.card').not.toContain('begin only at');
});

test.skipIf(!CHROMIUM)("shows each source's share and health, and filters by it", async () => {
  const { page, shows } = await openDashboard(await pollMixedSources());
  await shows('.sources .name').toBe('X 25%|Mastodon 75%|Feeds ');
  await shows('.health').toMatch(/^Read .* ago\|Over its daily limit: sampled\|Failing since/);
  await shows('.notice').toMatch(/Feeds: Feed 1 .* 404.*Mastodon: .* 30,000 posts a day/);
  await shows('.card').toContain('Posts from Feeds may be missing.');
  await page.evaluate(axe.source);
  expect((await page.evaluate('axe.run(".sources")')).violations).toEqual([]);

  await page.setViewportSize({ width: 360, height: 800 });
  await page.locator('.sources button', { hasText: 'Feeds' }).click();
  await shows('.verdict').toBe('Posts from Feeds could not be read');
  await shows('.sources .name').toBe('X 25%|Mastodon 75%|Feeds ');
  expect(page.url()).toContain('source=feed');
  await expect.poll(() => page.evaluate('document.documentElement.scrollWidth')).toBe(360);
});

test.skipIf(!CHROMIUM)('an unknown topic leaves a prompt in the list of topics', async () => {
  const { page, shows } = await openDashboard(await pollMixedSources());
  await page.goto(new URL('?topic=gone', page.url()).href);
  await shows('[aria-label=Topic] option:checked').toBe('Choose a topic');
});
