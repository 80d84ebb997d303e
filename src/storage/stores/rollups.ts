import type { Rollups, Stored } from '../../domain/ports/store.ts';
import type { SourceName } from '../../domain/post.ts';
import { COUNTS, type Rollup, sumCounts } from '../../domain/rollup.ts';
import type { Term } from '../../text/terms.ts';
import {
  Conflict,
  LAST,
  type Put,
  type Row,
  readAll,
  type StoredRow,
  type Table,
} from '../table/table.ts';

const COLUMN = 32_768;

export function rollups(table: Table): Rollups {
  return {
    async list({ topic, period, from = '', to, source, detail = [] }) {
      // A key goes on after its time, so one that starts at `to` sorts after this bound.
      const range = { from: `${period}_${from}`, to: `${period}_${to ?? LAST}` };
      const select = [
        ...COUNTS,
        'frozen',
        ...detail,
        ...(detail.includes('slots') ? ['models'] : []),
      ];
      return (await readAll(table, { partition: topic, ...range, equal: { source }, select })).map(
        fromRow,
      );
    },

    async save(day, hours, etag) {
      const guard: Put =
        etag === undefined
          ? { kind: 'create', row: toRow(day) }
          : { kind: 'replace', row: toRow(day), etag };
      try {
        await table.transact([
          guard,
          ...hours.map((hour): Put => ({ kind: 'upsert', row: toRow(hour) })),
        ]);
        return true;
      } catch (error) {
        if (error instanceof Conflict) return false;
        throw error;
      }
    },
  };
}

function toRow({ terms = [], slots, ...rollup }: Rollup): Row {
  return {
    ...rollup,
    partitionKey: rollup.topic,
    rowKey: `${rollup.period}_${rollup.start}_${rollup.source}`,
    start: new Date(rollup.start),
    scoreSum: { type: 'Double', value: rollup.scoreSum },
    terms: termsJson(terms),
    slots: slots && JSON.stringify(slots),
  };
}

function termsJson(terms: Term[]): string {
  // Azurite fails a transaction on these two line separators.
  const json = JSON.stringify(terms).replace(/[\u2028\u2029]/g, ' ');
  return json.length <= COLUMN ? json : termsJson(terms.slice(0, terms.length >> 1));
}

function fromRow(row: StoredRow): Stored<Rollup> {
  const [period, start = '', source] = row.rowKey.split('_');
  return {
    topic: row.partitionKey,
    source: source as SourceName,
    period: period as Rollup['period'],
    start,
    ...sumCounts([row as Partial<Rollup>]),
    terms: row.terms ? JSON.parse(String(row.terms)) : undefined,
    slots: row.slots ? JSON.parse(String(row.slots)) : undefined,
    models: row.models as string | undefined,
    frozen: row.frozen === true,
    etag: row.etag,
  };
}
