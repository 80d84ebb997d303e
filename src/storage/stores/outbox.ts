import type { Outbox } from '../../domain/ports/store.ts';
import type { Post } from '../../domain/post.ts';
import { removeAll, upsertAll } from '../table/batches.ts';
import { fromColumns, toColumns } from '../table/long-text.ts';
import type { Key, Table } from '../table/table.ts';
import { buildQueueKey, toSafeKey } from './keys.ts';

// Each version has its own row, so that sending one never removes another.
function buildKey(post: Post): Key {
  const { partitionKey, rowKey } = buildQueueKey(post);
  return { partitionKey, rowKey: `${rowKey}_${toSafeKey(post.version ?? '0')}` };
}

export function outbox(table: Table): Outbox {
  return {
    add: (posts) =>
      upsertAll(
        table,
        posts.map((post) => ({ ...buildKey(post), ...toColumns('post', JSON.stringify(post)) })),
      ),

    async *pages() {
      for await (const rows of table.pages({ pageSize: 100 })) {
        yield rows.map((row): Post => JSON.parse(fromColumns('post', row)));
      }
    },

    remove: (posts) => removeAll(table, posts.map(buildKey)),
  };
}
