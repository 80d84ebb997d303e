import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve, sep } from 'node:path';

export interface OutputFile {
  /** Absolute. */
  path: string;
  contents: Uint8Array;
}

/**
 * Makes a folder hold just these files, and whatever lies in `keep`. Unchanged files are left alone: an app may be
 * running from them, and a Functions host restarts when any file named host.json is written.
 */
export async function mirror(
  folder: string,
  files: OutputFile[],
  keep: string[] = [],
): Promise<void> {
  for (const { path, contents } of files) {
    if ((await readFile(path).catch(() => undefined))?.equals(contents)) continue;
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, contents);
  }
  await removeOthers(folder, [
    ...files.map(({ path }) => path),
    ...keep.map((path) => resolve(path)),
  ]);
}

async function removeOthers(folder: string, wanted: string[]): Promise<void> {
  for (const name of await readdir(folder)) {
    const found = resolve(folder, name);
    if (wanted.includes(found)) continue;
    if (wanted.some((path) => path.startsWith(found + sep))) await removeOthers(found, wanted);
    else await rm(found, { recursive: true, force: true });
  }
}
