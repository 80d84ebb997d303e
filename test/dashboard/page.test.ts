import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { HOUR, iso } from '../../src/util/time.ts';
import { CHROMIUM, launchBrowser } from '../support/browser.ts';
import { workspace } from '../support/cli.ts';
import { closing, post, scored } from '../support/parts.ts';
import { startWith } from '../support/seeded-app.ts';
import { startServices } from '../support/services.ts';

const DAY = Date.parse('2020-03-10T00:00:00Z');
const HOSTILE = [
  {
    text: '<img src=x onerror="window.owned=1"><script>window.owned=1</script>',
    url: 'javascript:window.owned=1',
  },
  { text: 'خدمة رائعة جدا', url: 'https://social.example/1' },
];
const POSTS = [
  ...HOSTILE.map((one, n) => post(`h${n}`, { ...one, createdAt: iso(DAY + 23.5 * HOUR - n) })),
  ...Array.from({ length: 40 }, (_, n) =>
    post(n, { text: `lovely trip ${n}`, createdAt: iso(DAY + 2 * HOUR + n) }),
  ),
  ...Array.from({ length: 20 }, (_, n) =>
    post(100 + n, { text: `baggage lost ${n}`, createdAt: iso(DAY + 23 * HOUR + n) }),
  ),
];
const judge = ({ text }) =>
  scored({ scorer: 'embedded', sentiment: text.includes('lost') ? 'negative' : 'positive' });

describe.skipIf(!CHROMIUM)('the dashboard', () => {
  let [app, browser] = [];
  beforeAll(async () => {
    [app, browser] = await Promise.all([
      startWith(POSTS, judge, { MOODWIRE_API_KEY: 'sesame' }),
      launchBrowser(),
    ]);
    await app.context.store.gaps.add([
      {
        topic: 'azure',
        source: 'twitter',
        from: iso(DAY + 9 * HOUR),
        to: iso(DAY + 12 * HOUR),
        reason: 'Too old.',
      },
    ]);
  });
  afterAll(() => Promise.all([browser?.close(), app?.close()]));

  async function open(query, { key = 'sesame', ...options } = {}) {
    const page = await browser.newPage({ timezoneId: 'Asia/Tokyo', locale: 'en-GB', ...options });
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Content.Security/i.test(message.text()) && faults.push(message.text()),
    );
    page.on('request', (request) => request.url().includes(app.url) || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    if (key) await page.addInitScript((value) => localStorage.setItem('moodwire-key', value), key);
    await page.goto(`${app.url}/?${query}`);
    return page;
  }
  const shows = (page, selector) =>
    expect.poll(async () => (await page.locator(selector).allTextContents()).join('|'));

  test('opens an imported topic on its dates, filters by a complaint, and keeps that in the URL', async () => {
    const page = await open('topic=azure');
    await shows(page, '.figures dd').toBe('62 Some are unread|+35 |32% ');
    await shows(page, '.legend li').toContain('gap');
    await page.getByRole('button', { name: 'baggage' }).click();
    await page.getByRole('button', { name: 'Show more' }).click();
    await expect.poll(() => page.locator('article', { hasText: 'baggage lost' }).count()).toBe(20);

    await page.reload();
    await shows(page, 'article').toMatch(/^baggage lost 19/);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('Export CSV').click(),
    ]);
    expect(
      readFileSync(await download.path(), 'utf8')
        .trim()
        .split('\n'),
    ).toHaveLength(21);
  });

  test("shows a period's posts by keyboard and by pointer, in the viewer's time zone", async () => {
    const page = await open('topic=azure');
    const chart = page.getByRole('slider');
    for (const key of ['Home', 'ArrowRight', 'ArrowRight', 'Enter']) await chart.press(key);
    expect(await chart.getAttribute('aria-valuetext')).toMatch(
      /^10 Mar 2020, 11:00.*12:00: 40 posts, 40 positive$/,
    );
    await shows(page, 'article').toMatch(/^lovely trip 39/);

    const plot = page.locator('.u-over');
    await plot.click({ position: { x: ((await plot.boundingBox()).width * 10.5) / 24, y: 50 } });
    await shows(page, '.reading').toContain('0 posts, some lost in a gap');
    await shows(page, '.posts .empty').toBe('No posts match.');
  });

  test('searches as one types, and a custom range is the days that it shows', async () => {
    const page = await open('topic=azure');
    await page.getByLabel('Search').fill('TRIP 7');
    await shows(page, 'article [dir]').toBe('lovely trip 7');
    await page.getByRole('button', { name: 'Custom' }).click();
    await page.getByLabel('From', { exact: true }).fill('2020-03-11');
    await shows(page, '.figures dd').toMatch(/^22 /);
    await page.getByLabel('To', { exact: true }).fill('2020-03-10');
    await shows(page, '.figures dd').toMatch(/^40 /);
  });

  test('keeps markup and scripts as text, and right-to-left text the right way round', async () => {
    const page = await open('topic=azure');
    const [first, second] = [page.locator('article').nth(0), page.locator('article').nth(1)];
    expect(await first.locator('p').first().textContent()).toBe(HOSTILE[0].text);
    expect(await first.locator('a, img, script').count()).toBe(0);
    expect(
      await second
        .locator('p')
        .first()
        .evaluate((p) => getComputedStyle(p).direction),
    ).toBe('rtl');
    expect(await second.locator('a').getAttribute('href')).toBe(HOSTILE[1].url);
    expect(await page.evaluate('window.owned')).toBeUndefined();
  });

  test('asks once for the key, marks made-up posts, refreshes itself, and recovers from an error', async () => {
    const page = await open('topic=demo', { key: '' });
    await page.getByLabel('Key').fill('wrong');
    await page.keyboard.press('Enter');
    await shows(page, '[role=alert]').toBe('That key was not accepted.');
    await page.getByLabel('Key').fill('sesame');
    await page.keyboard.press('Enter');
    await shows(page, '.notice').toContain('These posts are made up.');

    await page.clock.install();
    await page.reload();
    await shows(page, '.figures dd').toMatch(/^\d/);
    await page.route('**/api/**', (route) => route.abort());
    await page.clock.fastForward(61_000);
    await shows(page, '[role=alert]').toContain('Moodwire is not answering.');
    await page.unrouteAll();
    await page.getByRole('button', { name: 'Try again' }).first().click();
    await shows(page, '[role=alert]').toBe('');
  });

  test("shows the demo's incident with its cause and its alert", async () => {
    const user = await closing(workspace());
    const demo = await user.start();
    await expect
      .poll(() => demo.stdout)
      .toMatch(/^ALERT demo \(made up\) is .* Complaints mention .*“login”/m);
    const page = await browser.newPage();
    await page.goto(`${demo.url}/?topic=demo`);
    await shows(page, '.verdict').toContain('worse than');
    await shows(page, '.themes.negative button').toMatch(/^login/);
    // The demo's posts follow from the time, and about one hour in a hundred gives a spike and then a turn.
    await page.locator('.alerts button').last().click();
    await shows(page, '.chip').toContain('✕');
    await shows(page, 'article').toMatch(/login/i);
    await page.close();
  });

  test('a post that is deleted on X, or purged, vanishes', async () => {
    const { x, settings } = await closing(startServices());
    const ids = ['deleted', 'purged', 'kept'].map((word, n) =>
      x.add({ text: `#Azure ${word}`, at: Date.now() - HOUR + n * 1000 }),
    );
    const user = await closing(workspace({ ...settings, EVENTHUB_CONNECTION: '' }));
    const page = await closing(browser.newPage());
    const { url } = await user.start();
    await expect.poll(() => x.compliance.jobs[0]?.status).toBe('in_progress');
    await page.goto(url);
    await shows(page, 'article [dir]').toBe('#Azure kept|#Azure purged|#Azure deleted');

    x.compliance.actions.set(ids[0], 'delete');
    x.compliance.finish();
    await user.run(['poll']);
    const purge = ['purge', '--topic', 'azure', '--id', ids[1]];
    expect((await user.run(purge)).stdout).toMatch(/^Would remove 1 post /);
    expect((await user.run([...purge, '--yes'])).stdout).toMatch(/^Removed 1 post /);
    await page.reload();
    await shows(page, 'article [dir]').toBe('#Azure kept');
    await shows(page, '.figures dd').toMatch(/^1 /);
  });

  test.each([
    ['light', 1200],
    ['dark', 340],
  ])('passes axe, and fits the screen (%s, %i pixels)', async (colorScheme, width) => {
    const page = await open('topic=azure&from=2020-03-10&to=2020-03-11', {
      colorScheme,
      viewport: { width, height: 800 },
    });
    await page.locator('article').first().waitFor();
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate('axe.run()');
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
  });
});
