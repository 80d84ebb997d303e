import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { getMessage, InputError } from '../../domain/problem.ts';
import type { Member } from './types.ts';

const unreadableError = (error: unknown): InputError =>
  new InputError(`it cannot be read (${getMessage(error)}).`);

/** The scripts and JSON files of a folder, or of one inside it. An archive keeps its posts in those. */
export function listFolder(root: string, inner = ''): Member[] {
  const folder = join(root, inner);
  try {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
    const names = readdirSync(folder).filter((name) => /\.js(on)?$/i.test(name));
    return names.map((name) => ({
      name: posix.join(inner, name),
      size: statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0,
      read: () => readBytes(join(folder, name)),
    }));
  } catch (error) {
    throw unreadableError(error);
  }
}

async function* readBytes(path: string): AsyncIterable<Buffer> {
  try {
    yield* createReadStream(path);
  } catch (error) {
    throw unreadableError(error);
  }
}
