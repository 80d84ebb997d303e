// An entity as it is stored, to and from an entity as Azurite holds it.
import { type Entity, toEtag } from '../entities.ts';
import type { AzuriteEntity } from './azurite.ts';

const TYPE = '@odata.type';
const SYSTEM_PROPERTIES = ['PartitionKey', 'RowKey', 'Timestamp'];

export function toAzurite(entity: Entity): AzuriteEntity {
  const { partitionKey, rowKey, timestamp, types, cells } = entity;
  const properties: Record<string, unknown> = JSON.parse(cells);
  for (const [name, type] of Object.entries(JSON.parse(types)))
    properties[name + TYPE] = `Edm.${type}`;
  properties.Timestamp = timestamp;
  return {
    PartitionKey: partitionKey,
    RowKey: rowKey,
    properties,
    lastModifiedTime: timestamp,
    eTag: toEtag(timestamp),
  };
}

/** In a merge, `base` is the row whose other cells are kept. */
export function fromAzurite(entity: AzuriteEntity, base?: Entity): Entity {
  const { properties } = entity;
  const cells: Record<string, unknown> = JSON.parse(base?.cells ?? '{}');
  const types: Record<string, string | undefined> = JSON.parse(base?.types ?? '{}');
  for (const [name, value] of Object.entries(properties)) {
    if (name.endsWith(TYPE) || SYSTEM_PROPERTIES.includes(name)) continue;
    const type = properties[name + TYPE]?.toString().replace('Edm.', '');
    types[name] = type;
    // Azurite holds a Guid's text in base64, but reads either form.
    cells[name] = type === 'Guid' ? Buffer.from(String(value), 'base64').toString() : value;
  }
  return {
    partitionKey: entity.PartitionKey,
    rowKey: entity.RowKey,
    timestamp: entity.lastModifiedTime,
    types: JSON.stringify(types),
    cells: JSON.stringify(cells),
  };
}
