// Records what a build was made from, so that a command can tell whether it is current.
// Plain JavaScript, because loading a compiler would take longer than the check.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const STAMP = 'dist/stamp.json';
const CONFIGURATION = ['package.json', 'package-lock.json', 'tsconfig.json', 'host.json'];

export function listFiles(folder, { recursive = true } = {}) {
  return readdirSync(folder, { recursive, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

/** By content, since a checkout or a copy changes the times of files. */
export function hashSources() {
  const files = [
    ...listFiles('src'),
    ...listFiles('scripts', { recursive: false }),
    ...CONFIGURATION,
  ];
  const hash = createHash('sha256');
  for (const file of files.filter(existsSync))
    hash.update(`\0${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

export function writeStamp(sources) {
  writeFileSync(STAMP, JSON.stringify({ sources, outputs: listFiles('dist') }));
}

export function isBuildCurrent() {
  try {
    const { sources, outputs } = JSON.parse(readFileSync(STAMP, 'utf8'));
    return sources === hashSources() && outputs.every(existsSync);
  } catch {
    // There has been no build, or it was cut short.
    return false;
  }
}
