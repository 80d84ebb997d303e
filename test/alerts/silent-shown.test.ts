import { expect, test } from 'vitest';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { connectTables } from '../../src/storage/table/connect.ts';
import { DAY, iso, MINUTE } from '../../src/util/time.ts';
import { CHROMIUM, launchBrowser } from '../support/browser.ts';
import { workspace } from '../support/cli.ts';
import { closing, contextOn, countingScorer, post } from '../support/parts.ts';
import { startServices } from '../support/services.ts';

/** A topic that had a post every half hour for three days, and then none for the last three, polled once. */
async function pollSilentTopic() {
  const { settings } = await closing(startServices());
  const context = contextOn(connectTables({ connectionString: settings.TABLES_CONNECTION }), {
    scorer: countingScorer(),
  });
  const first = Date.now() - 6 * DAY;
  const posts = Array.from({ length: 144 }, (_, n) =>
    post(n, { createdAt: iso(first + n * 30 * MINUTE) }),
  );
  await analyze(context, posts);
  await context.store.cursors.update('azure_twitter', () => ({ earliest: iso(first) }));
  const user = await closing(workspace({ ...settings, EVENTHUB_CONNECTION: '' }));
  await user.run(['poll']);
  return user;
}

test('`status` names a silent topic, which is no fault of the app', async () => {
  const user = await pollSilentTopic();
  const { stdout } = await user.run(['status']);
  expect(stdout).toMatch(
    /^Working, but a topic is silent\n {2}azure has been silent on twitter since /,
  );
  expect(JSON.parse((await user.run(['status', '--json'])).stdout)).toMatchObject({
    ok: true,
    topics: [{ silentSince: expect.any(String) }],
  });
});

test.skipIf(!CHROMIUM)(
  'the dashboard has a notice of the silence, and lists its alert',
  async () => {
    const user = await pollSilentTopic();
    const { url } = await user.start();
    const browser = await closing(launchBrowser());
    const page = await browser.newPage();
    await page.goto(`${url}/?topic=azure`);
    expect(await page.locator('.notice').textContent()).toContain(
      'This topic has been silent on X since',
    );
    expect(await page.locator('.alerts li').textContent()).toContain(
      'gone silent on twitter: no posts in 3 days',
    );
  },
);
