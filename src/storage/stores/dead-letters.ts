import { isUtf8 } from 'node:buffer';
import type { DeadLetter } from '../../domain/ports/hub.ts';
import type { DeadLetters } from '../../domain/ports/store.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { fromColumns, toColumns } from '../table/long-text.ts';
import { countRows, listRows, type Row, type Table } from '../table/table.ts';

// As base64 in UTF-16 this is 800 KB, and a row holds 1 MB. An event can be 1 MB, so it may need further rows.
const BYTES_PER_ROW = 300_000;
const PREVIEW = 8000;

const identifyLetter = (letter: DeadLetter): string =>
  fingerprint(letter.enqueuedAt, letter.sequenceNumber, letter.body);

/** For people to read. The bytes themselves are in `bodyBase64`, which storage cannot refuse. */
const buildPreview = (body: Buffer): string | undefined =>
  isUtf8(body)
    ? body
        .toString()
        .slice(0, PREVIEW)
        .replace(/[^\P{Cc}\t\r\n]|[\ufffe\uffff]/gu, '\ufffd')
    : undefined;

export function deadLetters(table: Table): DeadLetters {
  const buildPartKeys = (id: string, size: number): Row[] =>
    Array.from({ length: Math.max(1, Math.ceil(size / BYTES_PER_ROW)) }, (_, part) =>
      part === 0
        ? { partitionKey: 'letter', rowKey: id }
        : { partitionKey: 'more', rowKey: `${id}_${part}` },
    );

  return {
    async add(letter) {
      if (await table.get({ partitionKey: 'erased', rowKey: identifyLetter(letter) })) return;
      const body = Buffer.from(letter.body);
      const { reason, offset, sequenceNumber, enqueuedAt } = letter;
      const details = {
        reason,
        body: buildPreview(body),
        size: body.length,
        offset,
        sequenceNumber: sequenceNumber === undefined ? undefined : BigInt(sequenceNumber),
        enqueuedAt: enqueuedAt === undefined ? undefined : new Date(enqueuedAt),
      };
      // The first row goes last, so a letter that can be seen is whole.
      for (const [part, key] of [
        ...buildPartKeys(identifyLetter(letter), body.length).entries(),
      ].reverse()) {
        const bytes = body
          .subarray(part * BYTES_PER_ROW, (part + 1) * BYTES_PER_ROW)
          .toString('base64');
        await table.write({
          kind: 'upsert',
          row: { ...key, ...(part === 0 && details), ...toColumns('bodyBase64', bytes) },
        });
      }
    },

    async *list() {
      for await (const row of listRows(table, { partition: 'letter', pageSize: 20 })) {
        const more = await Promise.all(
          buildPartKeys(row.rowKey, Number(row.size))
            .slice(1)
            .map((key) => table.get(key)),
        );
        const base64 = [row, ...more]
          .map((part) => (part ? fromColumns('bodyBase64', part) : ''))
          .join('');
        yield {
          body: Buffer.from(base64, 'base64'),
          reason: String(row.reason),
          offset: row.offset as string | undefined,
          sequenceNumber: row.sequenceNumber === undefined ? undefined : Number(row.sequenceNumber),
          enqueuedAt: (row.enqueuedAt as Date | undefined)?.toISOString(),
        };
      }
    },

    count: () => countRows(table, { partition: 'letter' }),

    remove,

    async erase(letter) {
      await table.write({
        kind: 'upsert',
        row: { partitionKey: 'erased', rowKey: identifyLetter(letter) },
      });
      await remove(letter);
    },
  };

  async function remove(letter: DeadLetter): Promise<void> {
    for (const key of buildPartKeys(identifyLetter(letter), letter.body.length))
      await table.remove(key);
  }
}
