import { identity } from '../pipeline/post.ts';
import type { Removal, Tombstones } from '../pipeline/store.ts';
import { upsertAll } from './batches.ts';
import { keyOf } from './keys.ts';
import { lookUp } from './lookup.ts';
import type { Key, Table } from './table.ts';

const flat = ({ partitionKey, rowKey }: Key): string => `${partitionKey} ${rowKey}`;

/** Under the keys that the results had, and with nothing else of them. */
export function tombstones(table: Table): Tombstones {
  return {
    add: (posts, removal) =>
      upsertAll(
        table,
        posts.map((post) => ({ ...keyOf(post), removal })),
      ),

    async find(posts) {
      const rows = new Map((await lookUp(table, posts.map(keyOf))).map((row) => [flat(row), row.removal as Removal]));
      const found = new Map<string, Removal>();
      for (const post of rows.size > 0 ? posts : []) {
        const removal = rows.get(flat(keyOf(post)));
        if (removal) found.set(identity(post), removal);
      }
      return found;
    },
  };
}
