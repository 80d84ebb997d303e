import { upsertAll } from '../table/batches.ts';
import { LAST, readAll, type Table } from '../table/table.ts';

export interface TopicDay {
  topic: string;
  day: string;
}

/** The partitions of `results`, which a table cannot list by itself. Never removed, so a process may remember them. */
export interface Days {
  add(partitions: readonly string[]): Promise<void>;
  /** Oldest first within each topic. */
  list(topic?: string): Promise<TopicDay[]>;
}

export function days(state: Table): Days {
  const listed = new Set<string>();
  return {
    async add(partitions) {
      const unlisted = partitions.filter((partition) => !listed.has(partition));
      await upsertAll(
        state,
        unlisted.map((rowKey) => ({ partitionKey: 'day', rowKey })),
      );
      for (const partition of unlisted) listed.add(partition);
    },

    async list(topic) {
      const range = topic === undefined ? {} : { from: `${topic}_`, to: `${topic}_${LAST}` };
      const rows = await readAll(state, { partition: 'day', ...range });
      return rows.map(({ rowKey }) => ({ topic: rowKey.slice(0, -11), day: rowKey.slice(-10) }));
    },
  };
}
