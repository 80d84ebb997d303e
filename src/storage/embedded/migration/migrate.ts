// Brings a folder of format 1 into the SQLite file. The copy is one transaction: a kill undoes it, and a second command waits for it.
import type { Database, Sql } from '../database.ts';
import { addTable, putEntity } from '../entities.ts';
import { checkpoint, findChore, recordChore } from '../erasure.ts';
import { heldByOldVersion, twoStores } from './failures.ts';
import { startKeeping } from './kept-file.ts';
import { findOldFile, isOldNameFree, leaveNotice, setOldFileAside } from './old-files.ts';
import { isLockFresh, waitForKeeperToExit } from './old-keeper.ts';

/** When the file that was copied had last been saved. It tells that file from one written since. */
const COPIED_FILE = 'old file saved';

export interface MigrationProgress {
  /** Also called in a command that then only waits for another to do the work. */
  start(folder: string): void;
  update(fraction: number): void;
  stop(): void;
}

export async function migrate(database: Database, progress?: MigrationProgress): Promise<void> {
  const { folder, attempt, write } = database;
  const isUnfinished = (sql: Sql): boolean =>
    findOldFile(folder) !== undefined ||
    (isOldNameFree(folder) && findChore(sql, COPIED_FILE) !== undefined);
  if (!(await attempt(isUnfinished))) return;

  await waitForKeeperToExit(folder);
  if (await attempt((sql) => isCopyDue(sql, database))) await copyTables(database, progress);
  // In a transaction only so that commands take turns.
  await write((sql) => {
    if (isCopyDue(sql, database)) throw heldByOldVersion(folder);
    if (findOldFile(folder)) setOldFileAside(folder);
    if (isOldNameFree(folder)) leaveNotice(folder);
  });
}

/** Throws if both files have data that the other may lack. */
function isCopyDue(sql: Sql, { folder, file }: Database): boolean {
  // One statement, so that another command's copy is seen whole or not at all.
  const [[copied, hasRows] = [null, 0]] = sql.all<[number | null, number]>(
    'SELECT (SELECT time FROM chores WHERE name = ?), EXISTS (SELECT 1 FROM entities)',
    COPIED_FILE,
  );
  const old = findOldFile(folder);
  if (!old || old.savedAt === copied) return false;
  if (copied !== null || hasRows) throw twoStores(old.path, file);
  return true;
}

async function copyTables(database: Database, progress?: MigrationProgress): Promise<void> {
  const { folder, write } = database;
  const { readOldFile } = await import('./read-old-file.ts');
  progress?.start(folder);
  try {
    await write((sql) => {
      const old = findOldFile(folder);
      if (!old || !isCopyDue(sql, database)) return;
      readOldFile(old.path, {
        table: (name) => addTable(sql, name),
        entity: (table, entity) => putEntity(sql, table, entity, 'replace'),
        progress: (bytesRead) => progress?.update(bytesRead / old.size),
      });
      // An older Moodwire may have started meanwhile.
      if (isLockFresh(folder) || findOldFile(folder)?.savedAt !== old.savedAt)
        throw heldByOldVersion(folder);
      recordChore(sql, COPIED_FILE, old.savedAt);
      startKeeping(sql);
    });
  } finally {
    // The journal is now as large as the data, even if the copy failed. Any fault here shows in the next write.
    await checkpoint(database).catch(() => {});
    progress?.stop();
  }
}
