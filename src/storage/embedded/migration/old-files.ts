// The files of format 1, in which Azurite saved every table as one JSON string.
import { existsSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FILE_NAME } from '../schema.ts';

export const OLD_FILE = '__azurite_db_table__.json';
export const KEPT_FILE = '__azurite_db_table__.migrated.json';

/** Azurite saves to a name with this ending, and then renames it. A kill leaves it behind, with posts in it. */
const UNFINISHED = '~';

/** An older Moodwire refuses a data file that holds this. With no file, it would start afresh and buy its posts again. */
const NOTICE = `This folder's data has moved to ${FILE_NAME}. This note keeps an older Moodwire from using the folder.\n`;

export interface OldFile {
  path: string;
  size: number;
  /** Azurite saves as it starts, so this changes whenever an older Moodwire has run. */
  savedAt: number;
}

/** Nothing if there is none, or the notice has taken its place. */
export function findOldFile(folder: string): OldFile | undefined {
  const path = join(folder, OLD_FILE);
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found) return undefined;
  if (found.size === NOTICE.length && readFileSync(path, 'utf8') === NOTICE) return undefined;
  return { path, size: found.size, savedAt: Math.floor(found.mtimeMs) };
}

export function setOldFileAside(folder: string): void {
  // The data file goes last, so that after a kill this is done again.
  for (const ending of [UNFINISHED, '']) {
    const path = join(folder, OLD_FILE + ending);
    if (existsSync(path)) renameSync(path, join(folder, KEPT_FILE + ending));
  }
}

export const isOldNameFree = (folder: string): boolean => !existsSync(join(folder, OLD_FILE));

/** It appears whole, since part of it would be taken for a damaged data file. */
export function leaveNotice(folder: string): void {
  const draft = join(folder, `${OLD_FILE}.note`);
  writeFileSync(draft, NOTICE, { flush: true });
  renameSync(draft, join(folder, OLD_FILE));
}

export function removeKeptFiles(folder: string): void {
  for (const ending of [UNFINISHED, '']) rmSync(join(folder, KEPT_FILE + ending), { force: true });
}
