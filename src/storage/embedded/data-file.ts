// Makes the folder and the file, and checks them before anything is written.
import { randomUUID } from 'node:crypto';
import { constants, existsSync } from 'node:fs';
import { access, link, mkdir, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type Sqlite from 'libsql';
import { damagedData, getCode, missingData, unusableFolder } from './failures.ts';
import { FILE_NAME, RESULTS_VIEW, SCHEMA } from './schema.ts';

export async function prepareDataFile(folder: string, Connection: typeof Sqlite): Promise<void> {
  const file = join(folder, FILE_NAME);
  await makeFolder(folder);
  await access(folder, constants.W_OK);
  // In this order, as another command may be making the file and then its journal.
  const journal = await stat(`${file}-wal`).catch(() => undefined);
  if (!existsSync(file)) {
    // SQLite would play that journal into the new file.
    if (journal?.size) throw missingData(file);
    await createFile(file, Connection);
  }
  await access(file, constants.R_OK | constants.W_OK);
  // SQLite would take an empty file for a new store, and so hide that the data is gone.
  const found = await stat(file);
  if (!found.isFile() || found.size === 0) throw damagedData(file);
}

/** It appears whole or not at all, so that a kill or a second command never meets half a file. */
async function createFile(file: string, Connection: typeof Sqlite): Promise<void> {
  const draft = `${file}.${randomUUID()}`;
  try {
    const connection = new Connection(draft);
    try {
      connection.exec(`BEGIN; ${SCHEMA} ${RESULTS_VIEW}; COMMIT; PRAGMA journal_mode = WAL;`);
    } finally {
      connection.close();
    }
    // Unlike a rename, a link never replaces a file that another command has just made. Some file systems have no links.
    await link(draft, file).catch(() => (existsSync(file) ? undefined : rename(draft, file)));
  } finally {
    await rm(draft, { force: true });
  }
}

async function makeFolder(folder: string): Promise<void> {
  const found = await stat(folder).catch(() => undefined);
  if (found?.isDirectory()) return;
  if (found) throw unusableFolder(folder, `${folder} is a file`);
  // By hand, because `recursive` loops for ever where a file system refuses with ENOENT.
  if (dirname(folder) !== folder) await makeFolder(dirname(folder));
  await mkdir(folder).catch((error: unknown) => {
    if (getCode(error) !== 'EEXIST') throw error;
  });
}
