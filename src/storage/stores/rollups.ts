import type { Rollups } from '../../domain/ports/store.ts';
import { COUNTS } from '../../domain/rollup.ts';
import { Conflict, LAST, type Put, readAll, type Table } from '../table/table.ts';
import { fitToRow, fromRollupRow, toRollupRow } from './rollup-row.ts';
import { TALLY_COLUMNS } from './tally-columns.ts';

export function rollups(table: Table): Rollups {
  return {
    async list({ topic, period, from = '', to, source, detail = [] }) {
      // A key goes on after its time, so one that starts at `to` sorts after this bound.
      const range = { from: `${period}_${from}`, to: `${period}_${to ?? LAST}` };
      const select = [
        ...COUNTS,
        'frozen',
        'sample',
        'tallyVersion',
        ...detail.flatMap((name) => (name === 'tally' ? TALLY_COLUMNS : name)),
        ...(detail.includes('slots') ? ['models', 'mainModel'] : []),
      ];
      const rows = await readAll(table, { partition: topic, ...range, equal: { source }, select });
      return rows.map(fromRollupRow);
    },

    fit: fitToRow,

    async save(day, hours, etag) {
      const guard: Put =
        etag === undefined
          ? { kind: 'create', row: toRollupRow(day) }
          : { kind: 'replace', row: toRollupRow(day), etag };
      try {
        await table.transact([
          guard,
          ...hours.map((hour): Put => ({ kind: 'upsert', row: toRollupRow(hour) })),
        ]);
        return true;
      } catch (error) {
        if (error instanceof Conflict) return false;
        throw error;
      }
    },
  };
}
