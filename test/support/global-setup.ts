import './network-guard.mjs';
import { startAzurite } from './azurite.ts';
import { CHROMIUM } from './browser.ts';

export default async function setup() {
  // Many tests run the bundles, which must not be stale.
  await import('../../scripts/build.ts');
  if (!CHROMIUM)
    console.warn(
      "Leaving out the dashboard's tests: no Chromium is on PATH, and CHROMIUM is not set.",
    );
  const azurite = await startAzurite();
  process.env.TEST_AZURITE_URL = azurite.url;
  return azurite.close;
}
