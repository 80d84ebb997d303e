import type { DirtyHours } from '../../domain/ports/store.ts';
import type { SourceName } from '../../domain/post.ts';
import type { DirtyHour } from '../../domain/rollup.ts';
import { inParallel } from '../../util/iterate.ts';
import { AT_ONCE, upsertAll } from '../table/batches.ts';
import type { Key, Table } from '../table/table.ts';

const buildKey = ({ topic, source, start }: DirtyHour): Key => ({
  partitionKey: 'mark',
  rowKey: `${topic}_${source}_${start}`,
});

export function dirtyHours(state: Table): DirtyHours {
  return {
    add: (added) => upsertAll(state, added.map(buildKey)),

    async *pages() {
      for await (const rows of state.pages({ partition: 'mark' })) {
        yield rows.map(({ rowKey, etag }) => {
          const [topic = '', source, start = ''] = rowKey.split('_');
          return { topic, source: source as SourceName, start, etag };
        });
      }
    },

    remove: (removed) =>
      inParallel(removed, AT_ONCE, (mark) => state.remove(buildKey(mark), mark.etag)),
  };
}
