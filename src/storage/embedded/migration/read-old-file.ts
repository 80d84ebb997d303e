// Reads Azurite's file a piece at a time: `{ "collections": [{ "name": …, "data": [ … ] }] }`.
import { closeSync, openSync, readSync } from 'node:fs';
import { JSONParser } from '@streamparser/json';
import { z } from 'zod';
import type { Entity } from '../entities.ts';
import { unreadableOldFile } from './failures.ts';
import { convertEntity, OldEntity } from './old-entity.ts';

const CHUNK_SIZE = 64 * 1024;

/** Each table is a collection named with this and the table's name, even when it is empty. */
const TABLE_PREFIX = 'devstoreaccount1$';
const LIST_OF_TABLES = '$TABLES_COLLECTION$';
const AZURITE_COLLECTIONS = [LIST_OF_TABLES, '$SERVICES_COLLECTION$'];

const ListedTable = z.object({ account: z.string(), table: z.string() });

export interface Visitor {
  table(name: string): void;
  entity(table: string, entity: Entity): void;
  progress(bytesRead: number): void;
}

/** Synchronous, so that all of it fits in one transaction. Throws if the file is not whole, perhaps after many visits. */
export function readOldFile(path: string, visit: Visitor): void {
  const missing = new Set([LIST_OF_TABLES]);
  let collection = '';

  function enterCollection(name: string): void {
    collection = name;
    missing.delete(name);
    if (name.startsWith(TABLE_PREFIX)) visit.table(name.slice(TABLE_PREFIX.length));
    else if (!AZURITE_COLLECTIONS.includes(name))
      throw unreadableOldFile(path, "it has a table that is not in Moodwire's account");
  }

  function check<T>(schema: z.ZodType<T>, row: unknown): T {
    const { success, data } = schema.safeParse(row);
    if (!success) throw unreadableOldFile(path, 'a row has parts missing');
    return data;
  }

  for (const { key, value } of parseValues(path, visit.progress)) {
    if (key === 'name') {
      enterCollection(String(value));
    } else if (collection === LIST_OF_TABLES) {
      const { account, table } = check(ListedTable, value);
      missing.add(`${account}$${table}`);
    } else if (collection.startsWith(TABLE_PREFIX)) {
      visit.entity(collection.slice(TABLE_PREFIX.length), convertEntity(check(OldEntity, value)));
    }
  }
  if (missing.size > 0) throw unreadableOldFile(path, 'tables are missing from it');
}

interface Value {
  key?: string | number | undefined;
  value?: unknown;
}

/** Each collection's name, followed by its rows. */
function* parseValues(path: string, onProgress: Visitor['progress']): Generator<Value> {
  const parser = createParser();
  const values: Value[] = [];
  parser.onValue = ({ key, value }) => values.push({ key, value });

  let bytesRead = 0;
  for (const chunk of readChunks(path)) {
    bytesRead += chunk.length;
    try {
      parser.write(chunk);
    } catch {
      // The parser's own message could quote a post.
      throw unreadableOldFile(path, `it is not JSON within its first ${bytesRead} bytes`);
    }
    yield* values.splice(0);
    onProgress(bytesRead);
  }
  if (!parser.isEnded) throw unreadableOldFile(path, `it is cut off after ${bytesRead} bytes`);
}

function createParser(): JSONParser {
  const parser = new JSONParser({
    paths: ['$.collections.*.name', '$.collections.*.data.*'],
    keepStack: false,
  });
  // Its own decoder drops U+FEFF from text, and no option changes that. This is why its version is pinned.
  const { tokenizer } = parser as unknown as {
    tokenizer: { bufferedString: { decoder: unknown } };
  };
  tokenizer.bufferedString.decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  return parser;
}

function* readChunks(path: string): Generator<Buffer> {
  const descriptor = openSync(path, 'r');
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
      const length = readSync(descriptor, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}
