// Reads ranges of keys through the index, a page at a time, letting other work run in between.
import type { Key } from '../../table/table.ts';
import type { Database, Sql } from '../database.ts';
import { type Entity, listEntities } from '../entities.ts';
import { contains, justAfter, type KeyRange, type Span, unite } from './key-ranges.ts';

const PAGE_SIZE = 250;

/** The rows in the ranges, each once and in key order, from `start` on. */
export async function* scanEntities(
  database: Database,
  table: string,
  ranges: readonly KeyRange[],
  start: Key,
): AsyncGenerator<Entity> {
  const partitionSpans = ranges.map(({ partitions }) => partitions);
  for (const partitions of unite(partitionSpans, start.partitionKey)) {
    for await (const partition of listPartitions(database, table, partitions)) {
      const rowSpans = ranges
        .filter((range) => contains(range.partitions, partition))
        .map(({ rows }) => rows);
      for (const rows of unite(rowSpans, partition === start.partitionKey ? start.rowKey : ''))
        yield* listRows(database, table, partition, rows);
    }
  }
}

async function* listPartitions(
  database: Database,
  table: string,
  span: Span,
): AsyncGenerator<string> {
  for (let { from } = span; ; ) {
    const partition = await database.attempt((sql) => findFirstPartition(sql, table, from));
    if (partition === undefined || !contains(span, partition)) return;
    yield partition;
    from = justAfter(partition);
  }
}

function findFirstPartition(sql: Sql, table: string, from: string): string | undefined {
  return sql.all<[string]>(
    'SELECT partitionKey FROM entities WHERE tableName = ? AND partitionKey >= ? ORDER BY partitionKey LIMIT 1',
    table,
    from,
  )[0]?.[0];
}

async function* listRows(
  database: Database,
  table: string,
  partition: string,
  { from, before }: Span,
): AsyncGenerator<Entity> {
  const query = { partition, from, ...(before !== undefined && { before }), pageSize: PAGE_SIZE };
  let after: Key | undefined;
  do {
    const page = await database.attempt((sql) => listEntities(sql, table, query, after));
    yield* page;
    after = page[PAGE_SIZE - 1];
  } while (after);
}
