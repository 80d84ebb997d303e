import type { Stored } from '../../domain/ports/store.ts';
import { COLUMNS, type Result, toPostRef } from '../../domain/result.ts';
import type { PhrasedResult } from '../../themes/reader.ts';
import { stringifyToFit } from '../table/long-text.ts';
import type { Double, Row, StoredRow } from '../table/table.ts';
import { buildPostKey } from './keys.ts';

const toDate = (time?: string): Date | undefined =>
  time === undefined ? undefined : new Date(time);

// Untyped, a whole number would be stored as Int32, and `score gt 0.5` would pass it over.
const toDouble = (value?: number): Double | undefined =>
  value === undefined ? undefined : { type: 'Double', value };

export function toRow(result: Result, phrases?: readonly string[]): Row {
  // A second spread here would make this the slowest line of an import.
  return Object.assign(buildPostKey(toPostRef(result)) as Row, result, {
    createdAt: toDate(result.createdAt),
    scoredAt: toDate(result.scoredAt),
    enqueuedAt: toDate(result.enqueuedAt),
    score: toDouble(result.score),
    positive: toDouble(result.positive),
    neutral: toDouble(result.neutral),
    negative: toDouble(result.negative),
    aspects: result.aspects && stringifyToFit(result.aspects),
    phrases: phrases?.join('|'),
    sequenceNumber: result.sequenceNumber === undefined ? undefined : BigInt(result.sequenceNumber),
  });
}

export function fromRow(row: StoredRow): Stored<Result> {
  const result: Record<string, unknown> = { etag: row.etag };
  for (const column of COLUMNS) {
    const cell = row[column];
    if (cell === undefined || cell === null) continue;
    if (column === 'aspects') result[column] = JSON.parse(String(cell));
    else if (cell instanceof Date) result[column] = cell.toISOString();
    else result[column] = typeof cell === 'bigint' ? Number(cell) : cell;
  }
  return result as unknown as Stored<Result>;
}

export function fromRowWithPhrases(row: StoredRow): Stored<PhrasedResult> {
  const result: Stored<PhrasedResult> = fromRow(row);
  if (typeof row.phrases === 'string') result.phrases = row.phrases ? row.phrases.split('|') : [];
  return result;
}
