import './network-guard.mjs';
import { startAzurite } from './azurite.ts';

export default async function setup() {
  // Many tests run the bundles, which must not be stale.
  await import('../../scripts/build.ts');
  const azurite = await startAzurite();
  process.env.TEST_AZURITE_URL = azurite.url;
  return azurite.close;
}
