import { inParallel } from '../pipeline/iterate.ts';
import type { SourceName } from '../pipeline/post.ts';
import type { Mark } from '../pipeline/rollup.ts';
import type { Marks } from '../pipeline/store.ts';
import { AT_ONCE, upsertAll } from './batches.ts';
import type { Key, Table } from './table.ts';

const keyOf = ({ topic, source, start }: Mark): Key => ({
  partitionKey: 'mark',
  rowKey: `${topic}_${source}_${start}`,
});

export function marks(state: Table): Marks {
  return {
    add: (added) => upsertAll(state, added.map(keyOf)),

    async *pages() {
      for await (const rows of state.pages({ partition: 'mark' })) {
        yield rows.map(({ rowKey, etag }) => {
          const [topic = '', source, start = ''] = rowKey.split('_');
          return { topic, source: source as SourceName, start, etag };
        });
      }
    },

    remove: (removed) => inParallel(removed, AT_ONCE, (mark) => state.remove(keyOf(mark), mark.etag)),
  };
}
