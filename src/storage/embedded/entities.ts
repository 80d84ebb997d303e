// The rows of Table Storage's tables, in SQL. The pipeline, the Table endpoint and the migration all write through this.
import type { Key, Query } from '../table/table.ts';
import type { Parameter, Sql } from './database.ts';
import { noteRemoval } from './erasure.ts';

export interface Entity extends Key {
  /** When it was written, to seven decimals. Its ETag is made from this. */
  timestamp: string;
  /** JSON: `{ "score": "Double" }`, for each cell whose JSON does not tell its Edm type. */
  types: string;
  /** JSON, with values as Table Storage sends them: a date or an Int64 is a string. */
  cells: string;
}

export const toEtag = (timestamp: string): string =>
  `W/"datetime'${encodeURIComponent(timestamp)}'"`;

/** The last four digits come from a clock that all processes share, so that no two writes in a millisecond have the same. */
export function createTimestamp(): string {
  const ticks = (process.hrtime.bigint() / 100n) % 10_000n;
  return new Date().toISOString().replace('Z', `${String(ticks).padStart(4, '0')}Z`);
}

export function addTable(sql: Sql, table: string): void {
  sql.run('INSERT OR IGNORE INTO tables VALUES (?)', table);
}

const BY_KEY = 'tableName = ? AND partitionKey = ? AND rowKey = ?';

export function findTimestamp(
  sql: Sql,
  table: string,
  { partitionKey, rowKey }: Key,
): string | undefined {
  return sql.all<[string]>(
    `SELECT timestamp FROM entities WHERE ${BY_KEY}`,
    table,
    partitionKey,
    rowKey,
  )[0]?.[0];
}

export function findEntity(sql: Sql, table: string, key: Key): Entity | undefined {
  const query = { partition: key.partitionKey, oneOf: [key.rowKey], pageSize: 1 };
  return listEntities(sql, table, query)[0];
}

const REPLACE =
  'UPDATE SET timestamp = excluded.timestamp, types = excluded.types, cells = excluded.cells';

/** Returns false if the row is there already, and is to be kept. */
export function putEntity(
  sql: Sql,
  table: string,
  entity: Entity,
  existing: 'keep' | 'replace',
): boolean {
  const { partitionKey, rowKey, timestamp, types, cells } = entity;
  const insert = `INSERT INTO entities VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO ${existing === 'keep' ? 'NOTHING' : REPLACE}`;
  return sql.run(insert, table, partitionKey, rowKey, timestamp, types, cells) > 0;
}

/** Returns false if there was no such row. */
export function removeEntity(sql: Sql, table: string, { partitionKey, rowKey }: Key): boolean {
  const wasThere = sql.run(`DELETE FROM entities WHERE ${BY_KEY}`, table, partitionKey, rowKey) > 0;
  if (wasThere) noteRemoval(sql, table);
  return wasThere;
}

/** One page, in key order, from just past `after`. `before` is like `to`, but leaves that row out. */
export function listEntities(
  sql: Sql,
  table: string,
  query: Query & { pageSize: number; before?: string },
  after?: Key,
): Entity[] {
  const { partition, to, before, oneOf, equal = {}, select, pageSize } = query;
  const conditions: [condition: string, ...parameters: Parameter[]][] = [['tableName = ?', table]];
  if (partition !== undefined) conditions.push(['partitionKey = ?', partition]);
  if (oneOf) conditions.push([`rowKey IN (${oneOf.map(() => '?').join()})`, ...oneOf]);
  if (to !== undefined) conditions.push(['rowKey <= ?', to]);
  if (before !== undefined) conditions.push(['rowKey < ?', before]);
  // Given two lower bounds, SQLite might seek to the lower one, and scan every earlier page again.
  if (after && partition !== undefined) conditions.push(['rowKey > ?', after.rowKey]);
  else if (query.from !== undefined) conditions.push(['rowKey >= ?', query.from]);
  if (after && partition === undefined)
    conditions.push(['(partitionKey, rowKey) > (?, ?)', after.partitionKey, after.rowKey]);
  for (const [name, value] of Object.entries(equal)) {
    if (value !== undefined) conditions.push(['cells ->> ? = ?', name, value]);
  }

  const cells = select ? `json_object(${select.map(() => '?, cells -> ?').join()})` : 'cells';
  const rows = sql.all<[string, string, string, string, string]>(
    `SELECT partitionKey, rowKey, timestamp, types, ${cells} FROM entities
     WHERE ${conditions.map(([condition]) => condition).join(' AND ')}
     ORDER BY partitionKey, rowKey LIMIT ?`,
    ...(select ?? []).flatMap((name) => [name, name]),
    ...conditions.flatMap(([, ...parameters]) => parameters),
    pageSize,
  );
  return rows.map(([partitionKey, rowKey, timestamp, types, cells]) => ({
    partitionKey,
    rowKey,
    timestamp,
    types,
    cells,
  }));
}
