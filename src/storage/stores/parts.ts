import { deflateSync, inflateSync } from 'node:zlib';
import type { Part } from '../../domain/part.ts';
import type { Parts } from '../../domain/ports/store.ts';
import type { DirtyHour } from '../../domain/rollup.ts';
import type { PhraseCount, Side } from '../../themes/tally.ts';
import { removeAll, splitIntoTransactions, writeGroup } from '../table/batches.ts';
import { fromColumns, toColumns } from '../table/long-text.ts';
import { Conflict, LAST, type Put, type Row, readAll, type Table } from '../table/table.ts';

// One partition with the hour first in each key, so that one query finds all the old ones.
const PARTITION = 'part';

/** A row holds 1 MB, at two bytes a character. */
const MAX_LENGTH = 480_000;

const buildPrefix = ({ topic, source, start }: DirtyHour): string => `${start}_${topic}_${source}_`;

export function parts(table: Table): Parts {
  return {
    async list(hour) {
      const prefix = buildPrefix(hour);
      const rows = await readAll(table, { partition: PARTITION, from: prefix, to: prefix + LAST });
      return rows.map((row) => ({
        slot: Number(row.rowKey.slice(prefix.length)),
        stamp: String(row.stamp),
        part: row.part ? unpack(fromColumns('part', row)) : undefined,
        etag: row.etag,
      }));
    },

    async save(hour, saved) {
      const writes = saved.map(({ slot, stamp, part, etag }): Put => {
        const packed = part ? pack(part) : '';
        const row: Row = {
          partitionKey: PARTITION,
          rowKey: buildPrefix(hour) + slot,
          stamp,
          ...(packed.length <= MAX_LENGTH && toColumns('part', packed)),
        };
        return etag === undefined ? { kind: 'create', row } : { kind: 'replace', row, etag };
      });
      try {
        for (const group of splitIntoTransactions(writes)) await writeGroup(table, group);
        return true;
      } catch (error) {
        if (error instanceof Conflict) return false;
        throw error;
      }
    },

    async removeBefore(start) {
      // A key goes on after its time, so one that starts at `start` sorts after this bound.
      await removeAll(table, await readAll(table, { partition: PARTITION, to: start, select: [] }));
    },
  };
}

/** Compressed JSON, in which each map is a list of its entries. */
function pack(part: Part): string {
  const json = JSON.stringify(part, (_, value) => (value instanceof Map ? [...value] : value));
  return deflateSync(json).toString('base64');
}

function unpack(packed: string): Part {
  const part: Part = JSON.parse(inflateSync(Buffer.from(packed, 'base64')).toString());
  if (part.themes) {
    restoreMaps(part.themes.tally.negative);
    restoreMaps(part.themes.tally.positive);
  }
  return part;
}

function restoreMaps(side: Side): void {
  side.counts = new Map<string, PhraseCount>(side.counts);
  for (const count of side.counts.values()) count.hours = new Map(count.hours);
}
