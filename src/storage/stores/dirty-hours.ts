import type { Intent, Mark } from '../../domain/mark.ts';
import type { DirtyHours, Stored } from '../../domain/ports/store.ts';
import type { SourceName } from '../../domain/post.ts';
import { inParallel } from '../../util/iterate.ts';
import { AT_ONCE, upsertAll } from '../table/batches.ts';
import { fromColumns, toColumns } from '../table/long-text.ts';
import { type Key, listRows, type Table } from '../table/table.ts';

const PARTITION = 'mark';

// Every key begins with an hour, which is all that earlier versions write or read.
function buildKey({ topic, source, start }: Mark, ending?: string | number): Key {
  const hour = `${topic}_${source}_${start}`;
  return { partitionKey: PARTITION, rowKey: ending === undefined ? hour : `${hour}_${ending}` };
}

const buildMarkKey = (mark: Mark): Key => buildKey(mark, mark.only);

const buildIntentKey = ({ id, marks }: Intent): Key => buildKey(marks[0] as Mark, `intent-${id}`);

function parseMarkKey(rowKey: string): Mark {
  const [topic = '', source, start = '', only] = rowKey.split('_');
  const hour = { topic, source: source as SourceName, start };
  if (only === undefined) return hour;
  return { ...hour, only: only === 'volumes' ? only : Number(only) };
}

export function dirtyHours(state: Table): DirtyHours {
  return {
    add: (added) => upsertAll(state, added.map(buildMarkKey)),

    async list() {
      const marks: Stored<Mark>[] = [];
      const intents: Intent[] = [];
      for await (const row of listRows(state, { partition: PARTITION })) {
        if (row.intent) intents.push(JSON.parse(fromColumns('intent', row)));
        else marks.push({ ...parseMarkKey(row.rowKey), etag: row.etag });
      }
      return { marks, intents };
    },

    remove: (removed) =>
      inParallel(removed, AT_ONCE, (mark) => state.remove(buildMarkKey(mark), mark.etag)),

    async addIntent(intent) {
      const row = { ...buildIntentKey(intent), ...toColumns('intent', JSON.stringify(intent)) };
      await state.write({ kind: 'upsert', row });
    },

    removeIntent: (intent) => state.remove(buildIntentKey(intent)),
  };
}
