// What clients set on the endpoint itself: tables' access policies, and the service's properties.
import type { Sql } from '../database.ts';
import { createTimestamp, findEntity, putEntity, removeEntity } from '../entities.ts';

/** Not a table's legal name, and not in the list of tables, so no client can read it. */
const TABLE = '$endpoint';

const toKey = (name: string) => ({ partitionKey: 'option', rowKey: name });

export function findOption(sql: Sql, name: string): object | undefined {
  const stored = findEntity(sql, TABLE, toKey(name));
  return stored && JSON.parse(stored.cells).value;
}

export function saveOption(sql: Sql, name: string, value: object | undefined): void {
  const cells = JSON.stringify({ value });
  const entity = { ...toKey(name), timestamp: createTimestamp(), types: '{}', cells };
  if (value) putEntity(sql, TABLE, entity, 'replace');
  else removeEntity(sql, TABLE, entity);
}
