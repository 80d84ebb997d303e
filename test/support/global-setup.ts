import './network-guard.mjs';
import { startAzurite } from './azurite.ts';

export default async function setup() {
  const azurite = await startAzurite();
  process.env.TEST_AZURITE_URL = azurite.url;
  return azurite.close;
}
