import { homedir } from 'node:os';
import { resolve } from 'node:path';

/** Expands `~` too, since no shell has seen a path that comes from a settings file. */
export const resolvePath = (folder: string, path: string): string =>
  resolve(folder, path.replace(/^~(?=$|[\\/])/, homedir));
