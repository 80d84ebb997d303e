import { once } from 'node:events';
import { serve } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import axe from 'axe-core';
import { Hono } from 'hono';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startSimulation } from '../../scripts/sampling/simulation.ts';
import { addIncident, countTruth, createTopic } from '../../scripts/sampling/topic.ts';
import { ceilTo, DAY, HOUR, MINUTE } from '../../src/util/time.ts';
import { formatNumber } from '../../src/util/wording.ts';
import { CHROMIUM, launchBrowser } from '../support/browser.ts';
import { closing } from '../support/parts.ts';

const ORIGIN = Date.parse('2026-03-02T00:00:00Z');
const MINUTES = (9 * DAY) / MINUTE;
const START = ORIGIN + 7 * DAY + 3 * HOUR;
const OUTAGE = START + 4 * HOUR;
const NOW = OUTAGE + 3 * HOUR + 14 * MINUTE;

function createSteadyTopic(postsPerDay, name = 'tea') {
  const rates = new Float64Array(MINUTES).fill((postsPerDay * MINUTE) / DAY);
  const shares = new Float64Array(MINUTES).fill(0.2);
  return createTopic({ name, seed: '1', origin: ORIGIN, rates }, shares);
}

/** The built page, over the API of a product that has followed the topics until `NOW`. */
async function follow(...topics) {
  const simulation = await startSimulation({ topics, start: START });
  await simulation.runUntil(NOW);
  const routes = new Hono()
    .get('/api/*', async (c) => c.json(await simulation.get(c.req.url)))
    .use(serveStatic({ root: 'dist/dashboard' }));
  const server = serve({
    fetch: routes.fetch,
    hostname: '127.0.0.1',
    port: 0,
    overrideGlobalObjects: false,
  });
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    async close() {
      server.close().closeAllConnections();
      await simulation.close();
    },
  };
}

describe.skipIf(!CHROMIUM)('the dashboard of a counted topic', () => {
  const topic = addIncident(createSteadyTopic(6000), 'outage', OUTAGE);
  let [browser, busy, huge, small] = [];
  beforeAll(async () => {
    [browser, busy, huge, small] = await Promise.all([
      launchBrowser(),
      follow(topic),
      follow(createSteadyTopic(1_000_000)),
      follow(createSteadyTopic(150)),
    ]);
  }, 120_000);
  afterAll(() => Promise.all([browser, busy, huge, small].map((one) => one?.close())));

  async function open({ url }, range, options = {}) {
    const page = await browser.newPage({ timezoneId: 'UTC', locale: 'en-GB', ...options });
    onTestFinished(() => page.close());
    await page.clock.setFixedTime(NOW);
    await page.goto(`${url}/?range=${range}`);
    await page.locator('article').first().waitFor();
    return page;
  }
  const shows = (page, selector) =>
    expect.poll(async () => (await page.locator(selector).allTextContents()).join('|'));

  test('gives figures about all the posts, how sure they are, and no hatching', async () => {
    const page = await open(busy, '24h');
    const truth = countTruth(topic, ceilTo(HOUR, NOW) - DAY, NOW);
    const [posts] = await page.locator('.figures dd').allTextContents();
    const total = Number(posts.split(' ')[0].replace(',', ''));
    expect(Math.abs(total / truth.total - 1)).toBeLessThan(0.02);

    const range = await page.locator('.range').last().textContent();
    const [low, high] = range.match(/\d+/g).map(Number);
    expect(low).toBeLessThanOrEqual(100 * truth.negativeShare);
    expect(high).toBeGreaterThanOrEqual(100 * truth.negativeShare);
    await shows(page, '.sample').toMatch(/estimated from a sample of \d+ posts/);
    await shows(page, '.legend li').toContain('likely range of negative');
    await shows(page, '.legend .owed, .legend .gap').toBe('');
    await shows(page, '.posts h2, .posts form a').toBe('Posts in the sample|Export sample as CSV');
    await shows(page, '.themes.negative h2').toContain('in the sample');
    await shows(page, '.themes .change').not.toMatch(/from/);
    await shows(page, 'footer').toContain('as an even sample');
  });

  test("a bar has its hour's exact count, and an estimate of its mood", async () => {
    const page = await open(busy, '24h');
    for (const key of ['End', 'ArrowLeft', 'ArrowLeft', 'ArrowLeft'])
      await page.getByRole('slider').press(key);
    const { total } = countTruth(topic, OUTAGE, OUTAGE + HOUR);
    await shows(page, '.reading').toMatch(
      new RegExp(`: ${formatNumber(total)} posts, about [5-8]\\d% negative \\(\\d+% to \\d+%\\)`),
    );
  });

  test('says since when the mood is known, and gives counted history no mood', async () => {
    const page = await open(busy, '7d');
    await shows(page, '.verdict').toMatch(/^Where it is known/);
    await shows(page, '.sample').toMatch(/known only since \d Mar/);
    const [low, high] = (await page.locator('.range').last().textContent()).match(/\d+/g);
    expect(high - low).toBeLessThan(25);
    await page.getByRole('slider').press('Home');
    await shows(page, '.reading').toMatch(/\d posts, too few sampled to tell the mood$/);
  });

  test('a small topic on its first day shows no estimate', async () => {
    const page = await open(small, '7d');
    await shows(page, '.sample').toMatch(/known only since 8 Mar.*with none skipped/);
    expect(await page.locator('.range').count()).toBe(0);
  });

  test('a comparison shares out all the posts, and says how sure each mood is', async () => {
    const both = await closing(follow(createSteadyTopic(6000), createSteadyTopic(2000, 'coffee')));
    const page = await closing(browser.newPage({ timezoneId: 'UTC', locale: 'en-GB' }));
    await page.clock.setFixedTime(NOW);
    await page.goto(both.url);
    await shows(page, '.verdict').toMatch(/^tea is talked about most, with 7[3-7]% of the posts/);
    await shows(page, '.voices td:last-child').toMatch(/likely .* from a sample.*\|.*likely /);
    await shows(page, '.leading h2').toBe('tea posts in the sample|coffee posts in the sample');
    await page.getByRole('slider').press('ArrowLeft');
    await shows(page, '.reading').toMatch(/00:00.06:00: tea \S+ \(likely \S+ to /);
  });

  test.each([
    ['light', 1200],
    ['dark', 340],
  ])('passes axe, and fits the screen (%s, %i pixels)', async (colorScheme, width) => {
    const page = await open(huge, '7d', { colorScheme, viewport: { width, height: 800 } });
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate('axe.run()');
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
  });
});
