import type { Backlog } from '../../domain/ports/store.ts';
import type { SourceName } from '../../domain/post.ts';
import { collect, inParallel, take } from '../../util/iterate.ts';
import { AT_ONCE, upsertAll } from '../table/batches.ts';
import { countRows, type Table } from '../table/table.ts';
import { buildQueueKey } from './keys.ts';

export function backlog(table: Table): Backlog {
  return {
    add: (entries) =>
      upsertAll(
        table,
        entries.map(({ topic, source, id, createdAt, tries }) => {
          const post = { topic, source, id, createdAt };
          return { ...buildQueueKey(post), ...post, tries };
        }),
      ),

    async *pages() {
      for await (const rows of table.pages({ pageSize: 200 })) {
        yield rows.map((row) => ({
          topic: String(row.topic),
          source: row.source as SourceName,
          id: String(row.id),
          createdAt: String(row.createdAt),
          tries: Number(row.tries),
          etag: row.etag,
        }));
      }
    },

    isEmpty: async () =>
      (await collect(take(table.pages({ select: [], pageSize: 1 }), 1))).length === 0,
    count: () => countRows(table, {}),

    // One by one, because the SDK sends no ETag with a delete inside a transaction.
    remove: (entries) =>
      inParallel(entries, AT_ONCE, (entry) => table.remove(buildQueueKey(entry), entry.etag)),
  };
}
