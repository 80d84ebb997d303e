import type { Alert, Dispatch } from '../pipeline/alert.ts';
import type { Alerts } from '../pipeline/store.ts';
import { upsertAll } from './batches.ts';
import { countdown } from './keys.ts';
import { type Key, LAST, type Row, readAll, rowsOf, type Table } from './table.ts';

const keyOf = ({ alert, channel }: Dispatch): Key => ({
  partitionKey: 'due',
  rowKey: `${alert.to}_${alert.id}_${channel}`,
});

const toRow = (dispatch: Dispatch): Row => ({ ...keyOf(dispatch), value: JSON.stringify(dispatch) });

export function alerts(table: Table): Alerts {
  return {
    async add(alert, channels) {
      const { id, kind, topic, message, to } = alert;
      const key = { partitionKey: 'alert', rowKey: `${countdown(Date.parse(to))}_${id}` };
      await upsertAll(table, [{ ...key, kind, topic, message, at: new Date(alert.at), value: JSON.stringify(alert) }]);
      await upsertAll(
        table,
        channels.map((channel) => toRow({ alert, channel, tries: 0 })),
      );
    },

    async *list({ topic, from, to }) {
      for await (const row of rowsOf(table, {
        partition: 'alert',
        to: from && countdown(Date.parse(from)) + LAST,
        pageSize: 200,
      })) {
        const alert: Alert = JSON.parse(String(row.value));
        if ((!topic || (alert.topic ?? topic) === topic) && (!to || alert.from < to)) yield alert;
      }
    },

    due: async () => (await readAll(table, { partition: 'due' })).map((row) => JSON.parse(String(row.value))),
    postpone: (dispatch) => upsertAll(table, [toRow(dispatch)]),
    settle: (dispatch) => table.remove(keyOf(dispatch)),
  };
}
