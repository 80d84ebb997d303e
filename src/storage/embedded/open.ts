import { resolve } from 'node:path';
import { SECOND } from '../../util/time.ts';
import type { OpenTable } from '../table/table.ts';
import { type Database, openDatabase } from './database.ts';
import { checkpoint, compact } from './erasure.ts';
import { explainFailure, notErased } from './failures.ts';
import { removeKeptFileIfDue } from './migration/kept-file.ts';
import { type MigrationProgress, migrate } from './migration/migrate.ts';
import { sqliteTable } from './sqlite-table.ts';

const TIDY_EVERY = 5 * SECOND;
const ERASE_PATIENCE = 10 * SECOND;

export interface EmbeddedStore {
  database: Database;
  open: OpenTable;
  /** Leaves no trace of the posts that have been removed, however large the file. */
  erase(): Promise<void>;
  close(): Promise<void>;
}

/** Opens the tables in a folder. Other processes may have them open too. */
export async function openEmbeddedStore(
  folder: string,
  progress?: MigrationProgress,
): Promise<EmbeddedStore> {
  const database = await openDatabase(resolve(folder));
  try {
    await migrate(database, progress);
    await removeKeptFileIfDue(database);
  } catch (error) {
    database.close();
    throw explainFailure(error, database);
  }

  async function tidy(atOnce = false): Promise<void> {
    try {
      await removeKeptFileIfDue(database);
      await compact(database, atOnce);
    } finally {
      await checkpoint(database);
    }
  }

  // What fails here is tried again later, and whatever caused it will show in the next write.
  let tidying = Promise.resolve();
  const tidyQuietly = (): Promise<void> => {
    tidying = tidying.then(() => tidy()).catch(() => {});
    return tidying;
  };
  const timer = setInterval(tidyQuietly, TIDY_EVERY).unref();

  return {
    database,
    open: (name) => sqliteTable(database, name),
    async erase() {
      await tidy(true);
      if (!(await checkpoint(database, ERASE_PATIENCE))) throw notErased(database.file);
    },
    async close() {
      clearInterval(timer);
      await tidyQuietly();
      database.close();
    },
  };
}
