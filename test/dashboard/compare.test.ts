import axe from 'axe-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { CHROMIUM, launchBrowser } from '../support/browser.ts';
import { workspace } from '../support/cli.ts';

const OLD_POSTS = 'text,createdAt\nThe tea was lovely,2020-03-10T10:00:00Z\n';

describe.skipIf(!CHROMIUM)('the demo beside its rival', () => {
  let [user, demo, browser] = [];
  beforeAll(async () => {
    user = workspace({}, { 'tea.csv': OLD_POSTS });
    await user.run(['import', 'tea.csv', '--topic', 'tea']);
    await user.run(['poll']);
    [demo, browser] = await Promise.all([user.start(), launchBrowser()]);
  }, 120_000);
  afterAll(() => Promise.all([browser?.close(), user?.close()]));

  async function open(query, options = {}) {
    const page = await browser.newPage({ timezoneId: 'UTC', locale: 'en-GB', ...options });
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(`${demo.url}/?${query}`);
    return page;
  }
  const shows = (page, selector) =>
    expect.poll(async () => (await page.locator(selector).allTextContents()).join('|'));

  test('opens on the comparison, and names a leader only without caveats', async () => {
    const page = await open('');
    await shows(page, '.voices tbody th').toBe(' demo| demo.rival| tea');
    await shows(page, '.caveats li').toMatch(/^tea was not followed for any of the range/);
    await shows(page, '.verdict').toBe('Compare these topics with care');

    await page.getByRole('checkbox', { name: 'tea' }).press('Space');
    await shows(page, '.verdict').toMatch(/^demo is talked about most, with [67]\d% of the posts/);
    await shows(page, '.caveats li').toBe('');
    await page.getByRole('button', { name: '7 days' }).click();
    await page.getByRole('slider').press('ArrowLeft');
    await shows(page, '.reading').toMatch(
      /: demo [+−]?\d+ \(from \d+ posts\), demo\.rival [+−]?\d+ /,
    );
  });

  test("a rival's theme leads, by keyboard, to exactly its posts, and back", async () => {
    const page = await open('topics=demo,demo.rival');
    const theme = page.getByLabel('Themes of demo.rival').getByRole('button', { name: /^sync/ });
    const count = Number((await theme.textContent()).match(/\d+$/));
    await theme.press('Enter');
    await shows(page, '.chip').toContain('Theme: sync');
    await shows(page, '.themes [aria-pressed=true] .change').toMatch(/from \d+|no change/);
    const exported = await page.getByText('Export CSV').getAttribute('href');
    const csv = await (await fetch(new URL(exported, demo.url))).text();
    // A poll may have come between.
    expect(csv.trim().split('\n').length - 1 - count).toBeOneOf([0, 1, 2]);

    await page.getByLabel('Topic', { exact: true }).selectOption('Compare topics');
    await shows(page, '.voices tbody th').toBe(' demo| demo.rival');
  });

  test("a link to a topic opens it, with the incident's theme standing out", async () => {
    const page = await open('topic=demo');
    await shows(page, '.themes.negative .name').toMatch(/^login new/);
    await shows(page, '.themes.negative .example').toMatch(/^\[demo\] [^|]*login/);
    await shows(page, '.verdict + p').toMatch(/Complaints about “.login.”.* are rising/);
  });

  test.each([
    ['', 'light', 1200],
    ['', 'dark', 340],
    ['topic=demo', 'dark', 340],
  ])('?%s passes axe, and fits the screen (%s, %i pixels)', async (query, colorScheme, width) => {
    const page = await open(query, { colorScheme, viewport: { width, height: 800 } });
    await page.locator('.badge').first().waitFor();
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate('axe.run()');
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
  });

  test('the rival can be listed and purged, but not imported into', async () => {
    const rival = ['--topic', 'demo.rival'];
    expect((await user.run(['import', 'tea.csv', ...rival])).stderr).toContain('not a valid name');
    expect((await user.run(['results', ...rival])).stdout).toContain('#Quillmoor');
    const purge = ['purge', ...rival, '--before', new Date(Date.now() - 6 * 864e5).toISOString()];
    expect((await user.run([...purge, '--yes'])).stdout).toMatch(/^Removed \d{3} posts /);
  });
});
