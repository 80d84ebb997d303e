import {
  Conflict,
  type Key,
  type Query,
  RejectedWrite,
  type StoredRow,
  type Table,
  type Write,
} from '../table/table.ts';
import { toEntity, toRow } from './cells.ts';
import type { Database, Sql } from './database.ts';
import {
  addTable,
  createTimestamp,
  findTimestamp,
  listEntities,
  putEntity,
  removeEntity,
  toEtag,
} from './entities.ts';
import { damagedData, isBadJson } from './failures.ts';

const MAX_PAGE = 1000;
const MAX_WRITES = 100;

/** A table of the embedded store. `test/storage/table.test.ts` holds it to the same contract as Azure's. */
export function sqliteTable(database: Database, name: string): Table {
  function hasEtag(sql: Sql, key: Key, etag: string): boolean {
    const timestamp = findTimestamp(sql, name, key);
    return timestamp !== undefined && toEtag(timestamp) === etag;
  }

  function apply(sql: Sql, write: Write, timestamp: string): boolean {
    if (write.kind === 'delete') return removeEntity(sql, name, write.row);
    if (write.kind === 'replace' && !hasEtag(sql, write.row, write.etag)) return false;
    return putEntity(
      sql,
      name,
      toEntity(write.row, timestamp),
      write.kind === 'create' ? 'keep' : 'replace',
    );
  }

  /** Returns the rows' new ETag. */
  const applyAll = (writes: readonly Write[]): Promise<string> =>
    database.write((sql) => {
      const timestamp = createTimestamp();
      addTable(sql, name);
      for (const write of writes) {
        if (!apply(sql, write, timestamp)) throw new Conflict(write.kind);
      }
      return toEtag(timestamp);
    });

  const readPage = (query: Query & { pageSize: number }, after?: Key): Promise<StoredRow[]> =>
    database.attempt((sql) => {
      try {
        return listEntities(sql, name, query, after).map(toRow);
      } catch (error) {
        // SQLite checks the file's structure, and not the bytes within a row.
        throw isBadJson(error) ? damagedData(database.file) : error;
      }
    });

  return {
    async get({ partitionKey, rowKey }) {
      const query = { partition: partitionKey, oneOf: [rowKey], pageSize: 1 };
      const [row] = await readPage(query);
      return row;
    },

    async *pages(query) {
      const pageSize = Math.min(query.pageSize ?? MAX_PAGE, MAX_PAGE);
      let after: Key | undefined;
      do {
        const page = await readPage({ ...query, pageSize }, after);
        after = page[pageSize - 1];
        if (page.length > 0) yield page;
      } while (after);
    },

    write: (put) => applyAll([put]),

    remove: (key, etag) =>
      database.write((sql) => {
        if (etag === undefined || hasEtag(sql, key, etag)) removeEntity(sql, name, key);
      }),

    async transact(writes) {
      const countDistinct = (part: keyof Key): number =>
        new Set(writes.map(({ row }) => row[part])).size;
      if (
        writes.length > MAX_WRITES ||
        countDistinct('partitionKey') > 1 ||
        countDistinct('rowKey') < writes.length
      )
        throw new RejectedWrite('Table Storage refused it (InvalidInput).');
      await applyAll(writes);
    },
  };
}
