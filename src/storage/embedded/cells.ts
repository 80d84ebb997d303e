// A row as the pipeline sees it, to and from an entity as it is stored.
import { RejectedWrite, type Row, type StoredRow } from '../table/table.ts';
import { type Entity, toEtag } from './entities.ts';

// Azure's limits, so that what is stored here could be moved there.
const MAX_TEXT_LENGTH = 32_768;
const MAX_KEY_LENGTH = 512;
const FORBIDDEN_IN_KEYS = /[/\\#?\p{Cc}]/u;

export function toEntity(row: Row, timestamp: string): Entity {
  const { partitionKey, rowKey } = row;
  if (
    [partitionKey, rowKey].some((key) => key.length > MAX_KEY_LENGTH || FORBIDDEN_IN_KEYS.test(key))
  )
    throw new RejectedWrite('Table Storage refused it (OutOfRangeInput).');

  const cells: Record<string, unknown> = {};
  const types: Record<string, string> = {};
  for (const name in row) {
    const cell = row[name];
    if (cell === undefined || name === 'partitionKey' || name === 'rowKey') continue;
    if (typeof cell === 'string') {
      if (cell.length > MAX_TEXT_LENGTH)
        throw new RejectedWrite('Table Storage refused it (PropertyValueTooLarge).');
      // Half a surrogate pair has no UTF-8 form.
      cells[name] = cell.toWellFormed();
    } else if (cell instanceof Date) {
      cells[name] = cell.toISOString();
      types[name] = 'DateTime';
    } else if (typeof cell === 'bigint') {
      cells[name] = String(cell);
      types[name] = 'Int64';
    } else if (typeof cell === 'object') {
      cells[name] = cell.value;
      types[name] = cell.type;
    } else {
      cells[name] = cell;
    }
  }
  return {
    partitionKey,
    rowKey,
    timestamp,
    types: JSON.stringify(types),
    cells: JSON.stringify(cells),
  };
}

export function toRow({ partitionKey, rowKey, timestamp, types, cells }: Entity): StoredRow {
  const row: Record<string, unknown> = JSON.parse(cells);
  const typeOf: Record<string, string> = JSON.parse(types);
  for (const name in row) {
    // A selected column that the row lacks.
    if (row[name] === null) delete row[name];
    else if (typeOf[name] === 'DateTime') row[name] = new Date(row[name] as string);
    else if (typeOf[name] === 'Int64') row[name] = BigInt(row[name] as string);
  }
  return Object.assign(row, { partitionKey, rowKey, etag: toEtag(timestamp) }) as StoredRow;
}
