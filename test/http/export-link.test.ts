import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dataRoutes } from '../../src/http/routes.ts';
import { CHROMIUM, launchBrowser } from '../support/browser.ts';
import { closing, posts, scored } from '../support/parts.ts';
import { startWith } from '../support/seeded-app.ts';

test.skipIf(!CHROMIUM)(
  'without a key, the link saves a streamed or a bounded export, and shows a refusal',
  async () => {
    const [app, browser] = await Promise.all([
      closing(startWith(posts(700, { createdAt: '2020-03-10T10:00:00.000Z' }), () => scored())),
      closing(launchBrowser()),
    ]);
    const page = await browser.newPage();
    await page.goto(`${app.url}/?topic=azure`);
    const link = page.getByText('Export CSV');

    async function countSavedLines() {
      const [download] = await Promise.all([page.waitForEvent('download'), link.click()]);
      return readFileSync(await download.path(), 'utf8').match(/\n/g).length;
    }
    expect(await countSavedLines()).toBe(701);

    const exportLimits = { posts: 699, megabytes: 1, seconds: 60 };
    await page.route('**/api/export?*', async (route) => {
      const response = await dataRoutes(app.context, { exportLimits }).request(
        route.request().url(),
      );
      const { status, headers } = response;
      await route.fulfill({
        status,
        headers: Object.fromEntries(headers),
        body: await response.text(),
      });
    });
    await link.click();
    const notice = page.getByRole('alert').filter({ hasText: 'Nothing was exported.' });
    expect(await notice.textContent()).toContain(
      'over the limit of 699 posts. Choose a shorter period',
    );

    exportLimits.posts = 700;
    expect(await countSavedLines()).toBe(701);
    expect(await notice.count()).toBe(0);
  },
);
