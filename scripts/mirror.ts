import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve, sep } from 'node:path';

/** Makes a folder hold just these files, leaving alone those that are unchanged: `npx` builds again beside a running app. */
export async function mirror(folder: string, files: { path: string; contents: Uint8Array }[]): Promise<void> {
  for (const { path, contents } of files) {
    if ((await readFile(path).catch(() => undefined))?.equals(contents)) continue;
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, contents);
  }
  for (const name of await readdir(folder)) {
    const found = resolve(folder, name);
    if (!files.some(({ path }) => path === found || path.startsWith(found + sep)))
      await rm(found, { recursive: true, force: true });
  }
}
