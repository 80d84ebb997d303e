import type { GapStore } from '../../domain/ports/store.ts';
import type { SourceName } from '../../domain/post.ts';
import { upsertAll } from '../table/batches.ts';
import { readAll, type Table } from '../table/table.ts';
import { countdown } from './keys.ts';

export function gaps(table: Table): GapStore {
  return {
    add: (found) =>
      upsertAll(
        table,
        found.map(({ topic, source, from, to, reason, postsPerHour }) => ({
          partitionKey: topic,
          rowKey: `${countdown(Date.parse(from))}_${source}`,
          source,
          from: new Date(from),
          to: new Date(to),
          reason,
          postsPerHour:
            postsPerHour === undefined ? undefined : { type: 'Double', value: postsPerHour },
        })),
      ),

    async list(topic) {
      return (await readAll(table, { partition: topic })).map((row) => ({
        topic: row.partitionKey,
        source: row.source as SourceName,
        from: (row.from as Date).toISOString(),
        to: (row.to as Date).toISOString(),
        reason: String(row.reason),
        postsPerHour: row.postsPerHour as number | undefined,
      }));
    },
  };
}
