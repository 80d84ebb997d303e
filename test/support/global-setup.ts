import './network-guard.mjs';
import type { TestProject } from 'vitest/node';
import { isBuildCurrent } from '../../scripts/stamp.mjs';
import { startAzurite } from './azurite.ts';
import { CHROMIUM } from './browser.ts';
import { listTestFiles, needsAzurite, needsBuild } from './needs.ts';

/** Builds, and starts the shared Azurite, if a file that is about to run needs it. */
export default async function setup({ vitest }: TestProject) {
  // This runs once, and watch mode may go on to any file.
  const files = vitest.config.watch ? listTestFiles() : vitest.state.getPaths();
  if (!CHROMIUM)
    console.warn(
      "Leaving out the dashboard's tests: no Chromium is on PATH, and CHROMIUM is not set.",
    );

  const [azurite] = await Promise.all([
    files.some(needsAzurite) ? startAzurite() : undefined,
    files.some(needsBuild) && !isBuildCurrent() ? import('../../scripts/build.ts') : undefined,
  ]);
  if (azurite) process.env.TEST_AZURITE_URL = azurite.url;
  return azurite?.close;
}
