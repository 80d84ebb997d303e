import type { Alert, Dispatch } from '../../domain/alert.ts';
import type { Alerts } from '../../domain/ports/store.ts';
import { upsertAll } from '../table/batches.ts';
import { type Key, LAST, listRows, type Row, readAll, type Table } from '../table/table.ts';
import { countdown } from './keys.ts';

const buildKey = ({ alert, channel }: Dispatch): Key => ({
  partitionKey: 'due',
  rowKey: `${alert.to}_${alert.id}_${channel}`,
});

const toRow = (dispatch: Dispatch): Row => ({
  ...buildKey(dispatch),
  value: JSON.stringify(dispatch),
});

export function alerts(table: Table): Alerts {
  const due = async (): Promise<Dispatch[]> =>
    (await readAll(table, { partition: 'due' })).map((row) => JSON.parse(String(row.value)));

  async function put(alert: Alert, dispatches: Dispatch[]): Promise<void> {
    const { id, kind, topic, message, to } = alert;
    const key = { partitionKey: 'alert', rowKey: `${countdown(Date.parse(to))}_${id}` };
    await upsertAll(table, [
      { ...key, kind, topic, message, at: new Date(alert.at), value: JSON.stringify(alert) },
    ]);
    await upsertAll(
      table,
      dispatches.map((dispatch) => toRow({ ...dispatch, alert })),
    );
  }

  return {
    add: (alert, channels) =>
      put(
        alert,
        channels.map((channel) => ({ alert, channel, tries: 0 })),
      ),
    rewrite: async (alert) =>
      put(
        alert,
        (await due()).filter((dispatch) => dispatch.alert.id === alert.id),
      ),

    async *list({ topic, from, to }) {
      for await (const row of listRows(table, {
        partition: 'alert',
        to: from && countdown(Date.parse(from)) + LAST,
        pageSize: 200,
      })) {
        const alert: Alert = JSON.parse(String(row.value));
        // An alert without a topic concerns them all.
        const isOfTopic = !topic || (alert.topic ?? topic) === topic;
        const startsInTime = !to || alert.from < to;
        if (isOfTopic && startsInTime) yield alert;
      }
    },

    due,
    postpone: (dispatch) => upsertAll(table, [toRow(dispatch)]),
    settle: (dispatch) => table.remove(buildKey(dispatch)),
  };
}
