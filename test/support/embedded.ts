import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openEmbeddedStore } from '../../src/storage/embedded/open.ts';

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'moodwire-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** An embedded store that is closed when the test ends. */
export async function openTemporaryStore(folder = temporaryFolder()) {
  const store = await openEmbeddedStore(folder);
  onTestFinished(store.close);
  return store;
}
