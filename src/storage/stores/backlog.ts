import type { Backlog, BacklogEntry, Stored } from '../../domain/ports/store.ts';
import type { PostRef, SourceName } from '../../domain/post.ts';
import { hashPost } from '../../domain/rank.ts';
import { collect, inParallel, take } from '../../util/iterate.ts';
import { AT_ONCE, removeAll, upsertAll } from '../table/batches.ts';
import { countRows, type Key, type Row, type StoredRow, type Table } from '../table/table.ts';
import { buildQueueKey } from './keys.ts';

const RANKED = 'ranked';

/** Where earlier versions put their entries, newest first. */
const BY_TIME = 'posts';

const buildKey = (post: PostRef): Key => ({
  partitionKey: RANKED,
  rowKey: `${hashPost(post)}_${buildQueueKey(post).rowKey}`,
});

function toRow({ topic, source, id, createdAt, tries }: BacklogEntry): Row {
  const post = { topic, source, id, createdAt };
  return { ...buildKey(post), ...post, tries };
}

const toEntry = (row: StoredRow): Stored<BacklogEntry> => ({
  topic: String(row.topic),
  source: row.source as SourceName,
  id: String(row.id),
  createdAt: String(row.createdAt),
  tries: Number(row.tries),
  etag: row.etag,
});

export function backlog(table: Table): Backlog {
  return {
    add: (entries) => upsertAll(table, entries.map(toRow)),

    async migrate(stop) {
      for await (const rows of table.pages({ partition: BY_TIME })) {
        await upsertAll(table, rows.map(toEntry).map(toRow));
        await removeAll(table, rows);
        if (stop.aborted) return;
      }
    },

    async *pages() {
      for await (const rows of table.pages({ partition: RANKED, pageSize: 200 }))
        yield rows.map(toEntry);
    },

    isEmpty: async () =>
      (await collect(take(table.pages({ select: [], pageSize: 1 }), 1))).length === 0,
    count: () => countRows(table, {}),

    // One by one, because the SDK sends no ETag with a delete inside a transaction.
    remove: (entries) =>
      inParallel(entries, AT_ONCE, (entry) => table.remove(buildKey(entry), entry.etag)),
  };
}
