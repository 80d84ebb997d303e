import type { Removal, Tombstones } from '../../domain/ports/store.ts';
import { identifyPost } from '../../domain/post.ts';
import { upsertAll } from '../table/batches.ts';
import { lookUp } from '../table/lookup.ts';
import type { Key, Table } from '../table/table.ts';
import { buildPostKey } from './keys.ts';

const joinKey = ({ partitionKey, rowKey }: Key): string => `${partitionKey} ${rowKey}`;

/** Under the keys that the results had, and with nothing else of them. */
export function tombstones(table: Table): Tombstones {
  return {
    add: (posts, removal) =>
      upsertAll(
        table,
        posts.map((post) => ({ ...buildPostKey(post), removal })),
      ),

    async find(posts) {
      const rows = new Map(
        (await lookUp(table, posts.map(buildPostKey))).map((row) => [
          joinKey(row),
          row.removal as Removal,
        ]),
      );
      const found = new Map<string, Removal>();
      for (const post of rows.size > 0 ? posts : []) {
        const removal = rows.get(joinKey(buildPostKey(post)));
        if (removal) found.set(identifyPost(post), removal);
      }
      return found;
    },
  };
}
