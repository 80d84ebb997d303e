// The old file is kept for a week, or until a post is first removed, so that no removed post lives on in it.
import { DAY } from '../../../util/time.ts';
import type { Database, Sql } from '../database.ts';
import { findChore, recordChore } from '../erasure.ts';
import { removeKeptFiles } from './old-files.ts';

const KEEP_FOR = 7 * DAY;
const KEPT_UNTIL = 'old file kept until';

const EXPIRE = `UPDATE chores SET time = 0 WHERE name = '${KEPT_UNTIL}'`;

/**
 * Triggers run in the removal's own transaction, whichever program makes it, so a kill cannot come between.
 * A post leaves the outbox whenever it is sent, so there only its tombstone tells of a removal.
 */
export function startKeeping(sql: Sql): void {
  recordChore(sql, KEPT_UNTIL, Date.now() + KEEP_FOR);
  sql.exec(`
    CREATE TRIGGER expire_old_file_on_removal AFTER DELETE ON entities
    WHEN old.tableName IN ('results', 'deadletters') BEGIN ${EXPIRE}; END;

    CREATE TRIGGER expire_old_file_on_tombstone AFTER INSERT ON entities
    WHEN new.tableName = 'tombstones' BEGIN ${EXPIRE}; END;`);
}

export async function removeKeptFileIfDue({ folder, attempt, write }: Database): Promise<void> {
  const keptUntil = await attempt((sql) => findChore(sql, KEPT_UNTIL));
  if (keptUntil === undefined || Date.now() < keptUntil) return;

  removeKeptFiles(folder);
  await write((sql) =>
    sql.exec(`
      DROP TRIGGER IF EXISTS expire_old_file_on_removal;
      DROP TRIGGER IF EXISTS expire_old_file_on_tombstone;
      DELETE FROM chores WHERE name = '${KEPT_UNTIL}';`),
  );
}
