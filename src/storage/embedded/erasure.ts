// Sees that a removed post leaves no trace in the folder.
// SQLite overwrites a deleted row, but its journal keeps older pages, and about one row in a thousand has left a copy
// behind when it was moved between pages. A checkpoint clears the first, and only VACUUM the second.
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { DAY, MINUTE } from '../../util/time.ts';
import type { Database, Sql } from './database.ts';

/** Tables that hold posts' text. */
const TABLES_OF_POSTS = ['results', 'deadletters', 'outbox'];

/** Compacting takes about a second for this much. A larger file is compacted once a day, and after a purge. */
const SMALL_FILE = 64 * 1024 * 1024;

export function findChore(sql: Sql, name: string): number | undefined {
  return sql.all<[number]>('SELECT time FROM chores WHERE name = ?', name)[0]?.[0];
}

export function recordChore(sql: Sql, name: string, time = Date.now()): void {
  sql.run('INSERT OR REPLACE INTO chores VALUES (?, ?)', name, time);
}

/** In the same transaction as the removal, so that a kill cannot lose the need to erase. */
export function noteRemoval(sql: Sql, table: string): void {
  if (!TABLES_OF_POSTS.includes(table)) return;
  sql.run(
    "INSERT INTO chores VALUES ('removed', ?) ON CONFLICT DO UPDATE SET time = max(time + 1, excluded.time)",
    Date.now(),
  );
}

/** Rewrites the file without what was removed, if that is due or `atOnce`. */
export async function compact({ file, attempt, write }: Database, atOnce = false): Promise<void> {
  const [removed, erased, compacted = 0] = await attempt((sql) =>
    ['removed', 'erased', 'compacted'].map((name) => findChore(sql, name)),
  );
  if (removed === undefined || removed === erased) return;
  const pause = choosePause(statSync(file).size, compacted > removed);
  if (Math.abs(Date.now() - compacted) < pause && !atOnce) return;

  // Recorded first, so that a disk too full for it is not filled again every few seconds.
  await write((sql) => recordChore(sql, 'compacted'));
  await attempt((sql) => sql.exec('VACUUM'));
  await write((sql) => recordChore(sql, 'erased', removed));
}

function choosePause(bytes: number, hasFailed: boolean): number {
  if (bytes > SMALL_FILE) return DAY;
  return hasFailed ? MINUTE : 0;
}

/** Moves the journal into the file and empties it. Returns false if other programs' reads or writes outlast `patience`. */
export async function checkpoint({ file, attempt }: Database, patience = 0): Promise<boolean> {
  const deadline = performance.now() + patience;
  while (statSync(`${file}-wal`, { throwIfNoEntry: false })?.size) {
    // This reports a lock in its answer, and not as an error.
    const [outcome] = await attempt((sql) =>
      sql.all<[isBlocked: number]>('PRAGMA wal_checkpoint(TRUNCATE)'),
    );
    if (outcome?.[0] === 0) break;
    if (performance.now() >= deadline) return false;
    await sleep(50);
  }
  return true;
}
