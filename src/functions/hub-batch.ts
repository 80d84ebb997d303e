import type { Batch } from '../domain/ports/hub.ts';
import { toBytes } from '../hub/body.ts';
import { iso } from '../util/time.ts';

/**
 * Translates what the Functions host gives an Event Hubs trigger. Metadata that is missing or odd is left out:
 * the trigger retries for ever, so a throw here would block the partition.
 */
export function toBatch(messages: unknown, triggerMetadata: unknown): Batch {
  const bodies = toArray(messages);

  /** The host gives each fact twice: in an array of its own, and among the system properties. */
  function readMetadata<T>(
    index: number,
    name: string,
    read: (value: unknown) => T | undefined,
  ): T | undefined {
    const values = [`${name}Array`, 'systemPropertiesArray'].map((key) => {
      const array = readField(triggerMetadata, key);
      // An array of another length has lost entries, and would give this event a neighbour's place.
      return Array.isArray(array) && array.length === bodies.length ? array[index] : undefined;
    });
    return read(values[0]) ?? read(readField(values[1], name));
  }

  return {
    partition: readPartitionId(triggerMetadata),
    events: Array.from(bodies, (body, index) => ({
      body: toBytes(body),
      offset: readMetadata(index, 'offset', toOffset),
      sequenceNumber: readMetadata(index, 'sequenceNumber', toCount),
      enqueuedAt: readMetadata(index, 'enqueuedTimeUtc', toTime),
    })),
  };
}

function toArray(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  return value === undefined || value === null ? [] : [value];
}

function readField(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
}

function readPartitionId(metadata: unknown): string | undefined {
  return ['partitionContext', 'triggerPartitionContext']
    .map((key) => toCount(readField(readField(metadata, key), 'partitionId')))
    .find((id) => id !== undefined)
    ?.toString();
}

/** A whole number from zero up, sent as a number, as digits, or as the two halves of a protobuf Long. */
function toCount(value: unknown): number | undefined {
  const low = readField(value, 'low');
  const high = readField(value, 'high');
  let count = value;
  if (typeof low === 'number' && typeof high === 'number') count = high * 2 ** 32 + (low >>> 0);
  if (typeof value === 'string' && /^\d+$/.test(value)) count = Number(value);
  return typeof count === 'number' && Number.isSafeInteger(count) && count >= 0 ? count : undefined;
}

/** The host writes -1 for an offset that is no number, as under geo-replication. */
function toOffset(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' && value !== '-1'
    ? value
    : toCount(value)?.toString();
}

function toTime(value: unknown): string | undefined {
  const match =
    typeof value === 'string' && /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)?$/.exec(value);
  if (!match) return undefined;
  // The host's times are UTC but lack the Z, and JavaScript would read them as local.
  const time = Date.parse(match[1] ? match[0] : `${match[0]}Z`);
  return time >= 0 ? iso(time) : undefined;
}
