// Builds unless the build is current. npm runs this before `npm start`, and as `prepare`: when it installs or packs,
// but also for `npx moodwire` in a checkout (each time or only the first, by npm's version).
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

async function needsBuild() {
  // A packed copy comes built, and has no sources.
  if (!existsSync('src')) return false;
  // An install may have changed the dependencies, which are bundled too.
  const { npm_lifecycle_event: script, npm_command: command } = process.env;
  if (script === 'prepare' && command !== 'exec') return true;
  const { isBuildCurrent } = await import('./stamp.mjs');
  return !isBuildCurrent();
}

if (await needsBuild()) {
  const { status } = spawnSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts'], {
    stdio: 'inherit',
  });
  if (status !== 0) {
    console.error('Moodwire could not be built. If a package is missing, run `npm install`.');
    process.exitCode = 1;
  }
}
