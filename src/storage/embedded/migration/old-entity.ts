// An entity as Azurite saved it, to an entity as it is stored now.
import { z } from 'zod';
import type { Entity } from '../entities.ts';

export const OldEntity = z.object({
  PartitionKey: z.string(),
  RowKey: z.string(),
  lastModifiedTime: z.string(),
  /** Beside `score` is `score@odata.type`, if its JSON does not tell its type. */
  properties: z.custom<Record<string, unknown>>((value) => value instanceof Object),
});

const TYPE_SUFFIX = '@odata.type';
const SYSTEM_PROPERTIES = ['PartitionKey', 'RowKey', 'Timestamp'];

export function convertEntity(old: z.infer<typeof OldEntity>): Entity {
  const cells: [name: string, value: unknown][] = [];
  const types: [name: string, type: string][] = [];
  for (const [name, value] of Object.entries(old.properties)) {
    if (SYSTEM_PROPERTIES.includes(name) || name.endsWith(TYPE_SUFFIX)) continue;
    const type = old.properties[name + TYPE_SUFFIX];
    cells.push([name, type === 'Edm.Guid' ? decodeGuid(String(value)) : value]);
    if (typeof type === 'string') types.push([name, type.replace('Edm.', '')]);
  }
  return {
    partitionKey: old.PartitionKey,
    rowKey: old.RowKey,
    timestamp: old.lastModifiedTime,
    types: JSON.stringify(Object.fromEntries(types)),
    cells: JSON.stringify(Object.fromEntries(cells)),
  };
}

/** Azurite saves a Guid's text in base64, which has no hyphen. */
const decodeGuid = (saved: string): string =>
  saved.includes('-') ? saved : Buffer.from(saved, 'base64').toString();
