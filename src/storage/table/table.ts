import { collect } from '../../util/iterate.ts';

/** A number that is stored as a Double even when it is whole. */
export interface Double {
  type: 'Double';
  value: number;
}

export type Cell = string | number | boolean | bigint | Date | Double | undefined;

export type Key = {
  partitionKey: string;
  rowKey: string;
};

export type Row = Key & Record<string, Cell>;
export type StoredRow = Row & { etag: string };

export type Put =
  { kind: 'create' | 'upsert'; row: Row } | { kind: 'replace'; row: Row; etag: string };
export type Write = Put | { kind: 'delete'; row: Row };

export interface Query {
  partition?: string;
  /** Row keys, both ends included. */
  from?: string;
  to?: string;
  /** At most 12 row keys: Azure allows a filter 15 comparisons. */
  oneOf?: readonly string[];
  equal?: Record<string, string | undefined>;
  select?: string[];
  pageSize?: number;
}

/** One table of Table Storage, created when it is first written to. */
export interface Table {
  get(key: Key): Promise<StoredRow | undefined>;
  /** In key order. A page is never empty. */
  pages(query: Query): AsyncIterable<StoredRow[]>;
  /** Returns the new ETag. */
  write(put: Put): Promise<string>;
  /** Does nothing if the row is gone or, given an ETag, has changed. */
  remove(key: Key, etag?: string): Promise<void>;
  /** Up to 100 writes to one partition, all or nothing. */
  transact(writes: readonly Write[]): Promise<void>;
}

export type OpenTable = (name: string) => Table;

/** A write found the row changed, there already, or gone. */
export class Conflict extends Error {}

/** Storage will never take this write, however often it is asked. */
export class RejectedWrite extends Error {}

/** Sorts after every character that our keys use, so `prefix + LAST` ends a range. */
export const LAST = '~';

export async function* listRows(table: Table, query: Query): AsyncGenerator<StoredRow, undefined> {
  for await (const page of table.pages(query)) yield* page;
}

export function readAll(table: Table, query: Query): Promise<StoredRow[]> {
  return collect(listRows(table, query));
}

export async function countRows(table: Table, query: Query): Promise<number> {
  let count = 0;
  for await (const page of table.pages({ ...query, select: [] })) count += page.length;
  return count;
}
