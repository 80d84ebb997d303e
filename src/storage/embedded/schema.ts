import { COLUMNS } from '../../domain/result.ts';

export const FILE_NAME = 'moodwire.db';

/** The file's `user_version`. Format 1 was Azurite's JSON file. */
export const FORMAT = 2;

/** "Mood" in ASCII. It tells this file from another program's. */
export const APPLICATION_ID = 0x4d6f6f64;

export const SCHEMA = `
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${FORMAT};

  -- The tables of Table Storage.
  CREATE TABLE tables (name TEXT PRIMARY KEY COLLATE NOCASE);

  -- Their rows. "cells" is a JSON object, and "types" names the Edm type of each cell whose JSON does not tell it.
  CREATE TABLE entities (
    tableName TEXT NOT NULL,
    partitionKey TEXT NOT NULL,
    rowKey TEXT NOT NULL,
    timestamp TEXT NOT NULL,
    types TEXT NOT NULL,
    cells TEXT NOT NULL,
    PRIMARY KEY (tableName, partitionKey, rowKey)
  );

  -- When things were done to the file itself, in milliseconds since 1970.
  CREATE TABLE chores (name TEXT PRIMARY KEY, time INTEGER NOT NULL);
`;

function selectCell(name: string): string {
  // json_extract, and not ->>, so that an older sqlite3 can open the file.
  const cell = `json_extract(cells, '$.${name}')`;
  // An Int64 is stored as a string, which would sort as one.
  return name === 'sequenceNumber' ? `CAST(${cell} AS INTEGER)` : cell;
}

const columns = COLUMNS.map((name) => `${selectCell(name)} AS "${name}"`);

/** For people to query. Moodwire itself never reads it. */
export const RESULTS_VIEW = `CREATE VIEW results AS SELECT
  partitionKey AS PartitionKey,
  rowKey AS RowKey,
  timestamp AS Timestamp,
  ${columns.join(',\n  ')}
FROM entities WHERE tableName = 'results'`;
