import { expect, test } from 'vitest';
import { HOUR, iso } from '../../src/util/time.ts';
import { CHROMIUM, launchBrowser } from '../support/browser.ts';
import { closing, post, scored } from '../support/parts.ts';
import { startWith } from '../support/seeded-app.ts';

test.skipIf(!CHROMIUM)('irrelevant posts are told of, and listed only when asked for', async () => {
  const texts = ['The login is broken', 'The portal is slow', 'An azure sky'];
  const createdAt = iso(Date.now() - 2 * HOUR);
  const { url } = await closing(
    startWith(
      texts.map((text, id) => post(id, { text, createdAt })),
      ({ text }) => scored({ sentiment: 'negative', relevant: !text.includes('sky') }),
    ),
  );
  const page = await (await closing(launchBrowser())).newPage();
  await page.goto(`${url}?topic=azure`);
  await page.getByText('The figures leave out 1 post judged irrelevant.').waitFor();
  const listed = () => page.locator('.posts article p[dir]').allTextContents();
  await expect.poll(listed, { timeout: 10_000 }).toEqual(texts.slice(0, 2));

  await page.getByLabel('Sentiment', { exact: true }).selectOption('irrelevant');
  await expect.poll(listed, { timeout: 10_000 }).toEqual([texts[2]]);
});
