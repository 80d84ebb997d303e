// One process's connection to the SQLite file. Any number of processes may have one at a time.
import { join } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type Sqlite from 'libsql';
import { getMessage } from '../../domain/problem.ts';
import { MINUTE } from '../../util/time.ts';
import { prepareDataFile } from './data-file.ts';
import { damagedData, explainFailure, isBusy, newerFormat, notStarting } from './failures.ts';
import { APPLICATION_ID, FILE_NAME, FORMAT, RESULTS_VIEW } from './schema.ts';

/** Longer than another process takes to migrate or compact a large file. */
const LOCK_PATIENCE = 5 * MINUTE;

/** SQLite's own wait blocks this whole process, so it is short, and `attempt` waits between tries. */
const BUSY_TIMEOUT_MS = 20;

const MAX_STATEMENTS = 200;

export type Parameter = string | number | null;

/** Runs statements at once. Use it only inside `attempt` or `write`. */
export interface Sql {
  /** Each row is a list of its columns. */
  all<Columns extends unknown[]>(sql: string, ...parameters: Parameter[]): Columns[];
  /** Returns how many rows it changed. */
  run(sql: string, ...parameters: Parameter[]): number;
  exec(sql: string): void;
}

export interface Database {
  folder: string;
  file: string;
  /** Runs `work`, and again for as long as another process holds a lock that it needs. */
  attempt<T>(work: (sql: Sql) => T, patience?: number): Promise<T>;
  /** Runs `work` in a transaction, which is on the disk once this resolves. */
  write<T>(work: (sql: Sql) => T): Promise<T>;
  close(): void;
}

export async function openDatabase(folder: string): Promise<Database> {
  const file = join(folder, FILE_NAME);
  const { default: Connection } = await import('libsql').catch((error: unknown) => {
    throw notStarting(
      folder,
      `the package libsql did not load (${getMessage(error).split('\n')[0]})`,
    );
  });
  let database: Database | undefined;
  try {
    await prepareDataFile(folder, Connection);
    database = wrap(new Connection(file, { timeout: BUSY_TIMEOUT_MS }), folder, file);
    await database.attempt((sql) => checkFormat(sql, file));
    await configure(database);
    return database;
  } catch (error) {
    database?.close();
    throw explainFailure(error, { folder, file });
  }
}

function checkFormat(sql: Sql, file: string): void {
  const readPragma = (name: string): number => sql.all<[number]>(`PRAGMA ${name}`)[0]?.[0] ?? 0;
  const format = readPragma('user_version');
  if (readPragma('application_id') !== APPLICATION_ID) throw damagedData(file);
  if (format > FORMAT) throw newerFormat(file, format);
}

async function configure({ attempt, write }: Database): Promise<void> {
  // The journal's mode is set again because a backup made with VACUUM INTO loses it.
  await attempt((sql) =>
    sql.exec(`
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = FULL;
      PRAGMA secure_delete = ON;
      PRAGMA temp_store = FILE;
      PRAGMA cache_size = -16000;`),
  );
  const [view] = await attempt((sql) =>
    sql.all<[string]>("SELECT sql FROM sqlite_schema WHERE name = 'results'"),
  );
  if (view?.[0] !== RESULTS_VIEW)
    await write((sql) => sql.exec(`DROP VIEW IF EXISTS results; ${RESULTS_VIEW}`));
}

function wrap(connection: Sqlite.Database, folder: string, file: string): Database {
  const statements = new Map<string, Sqlite.Statement>();
  function prepare(text: string): Sqlite.Statement {
    if (statements.size > MAX_STATEMENTS) statements.clear();
    const statement = statements.get(text) ?? connection.prepare(text);
    statements.set(text, statement);
    return statement;
  }
  const sql: Sql = {
    all: <Columns>(text: string, ...parameters: Parameter[]) =>
      prepare(text).raw().all(parameters) as Columns[],
    run: (text, ...parameters) => prepare(text).run(parameters).changes,
    exec: (text) => connection.exec(text),
  };

  async function attempt<T>(work: (sql: Sql) => T, patience = LOCK_PATIENCE): Promise<T> {
    const deadline = performance.now() + patience;
    // SQLite answers at once, so without this a long job would keep timers, signals and requests waiting.
    await nextTurn();
    for (;;) {
      // libsql aborts the whole process when a closed connection is used.
      if (!connection.open) throw new Error('The embedded store has been closed.');
      try {
        return work(sql);
      } catch (error) {
        if (!isBusy(error) || performance.now() >= deadline)
          throw explainFailure(error, { folder, file });
      }
      await sleep(Math.random() * BUSY_TIMEOUT_MS);
    }
  }

  function transact<T>(work: (sql: Sql) => T): T {
    connection.exec('BEGIN IMMEDIATE');
    try {
      const result = work(sql);
      connection.exec('COMMIT');
      return result;
    } finally {
      // After some errors, such as a full disk, SQLite has rolled back by itself.
      if (connection.inTransaction) connection.exec('ROLLBACK');
    }
  }

  return {
    folder,
    file,
    attempt,
    write: (work) => attempt(() => transact(work)),
    close: () => connection.close(),
  };
}
