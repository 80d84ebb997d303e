import { mkdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { lock } from 'proper-lockfile';
import { SECOND } from '../../util/time.ts';
import { codeOf, lockedElsewhere } from './failures.ts';

const STALE = 3 * SECOND;
const RETRY = 100;

/** Held until this process exits. Waits long enough for a killed keeper's lock to go stale. */
export async function lockFolder(folder: string): Promise<void> {
  await acquire(folder, 'keeper', 3 * STALE);
}

/**
 * Lets one starting keeper at a time look for a live one and lock the folder.
 * Two that found the same stale lock could otherwise each remove it, the second removing the first's new one.
 */
export async function inTurn<T>(folder: string, work: () => Promise<T>): Promise<T> {
  await makeFolder(folder);
  const release = await acquire(folder, 'starting', 20 * STALE);
  try {
    return await work();
  } finally {
    await release();
  }
}

async function acquire(
  folder: string,
  name: string,
  patience: number,
): Promise<() => Promise<void>> {
  const deadline = performance.now() + patience;
  do {
    try {
      // The folder was deleted or taken over, so the one safe thing is to write no more.
      return await lock(join(folder, name), {
        realpath: false,
        stale: STALE,
        onCompromised: () => process.exit(1),
      });
    } catch (error) {
      // The library's own retries would also wait out a folder that cannot be written.
      if (codeOf(error) !== 'ELOCKED') throw error;
      await sleep(RETRY);
    }
  } while (performance.now() < deadline);
  throw lockedElsewhere(folder);
}

async function makeFolder(folder: string): Promise<void> {
  const found = await stat(folder).catch(() => undefined);
  if (found?.isDirectory()) return;
  if (found) throw new Error(`${folder} is a file`);
  // By hand, because `recursive` loops for ever where a file system refuses with ENOENT.
  if (dirname(folder) !== folder) await makeFolder(dirname(folder));
  await mkdir(folder).catch((error: unknown) => {
    if (codeOf(error) !== 'EEXIST') throw error;
  });
}
