import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';

export const HOST = '127.0.0.1';

const port = z.int().min(0).max(65_535);
const address = z.object({
  pid: z.int().positive(),
  token: z.string(),
  lobbyPort: port,
  tablePort: port,
});

/** Where a folder's keeper was last seen. It outlives a killed keeper, so it proves nothing by itself. */
export type Address = z.infer<typeof address>;

const fileIn = (folder: string): string => join(folder, 'keeper.json');

export async function readAddress(folder: string): Promise<Address | undefined> {
  try {
    return address.parse(JSON.parse(await readFile(fileIn(folder), 'utf8')));
  } catch {
    return undefined;
  }
}

export async function writeAddress(folder: string, value: Address): Promise<void> {
  const draft = `${fileIn(folder)}~`;
  await writeFile(draft, JSON.stringify(value));
  await rename(draft, fileIn(folder));
}

export const removeAddress = (folder: string): Promise<void> => rm(fileIn(folder), { force: true });
