// Finds which keys a filter could match. It may find too many, since the filter still judges each row, but never too few.
import type { FilterNode } from './azurite.ts';

/** `from` is in it, and `before` is not. */
export interface Span {
  from: string;
  before?: string | undefined;
}

export interface KeyRange {
  partitions: Span;
  rows: Span;
}

const ANY: Span = { from: '' };
export const ALL_KEYS: KeyRange[] = [{ partitions: ANY, rows: ANY }];

/** An `and` of `or`s multiplies their ranges. */
const MAX_RANGES = 1000;

const MIRRORED: Record<string, string> = { eq: 'eq', gt: 'lt', ge: 'le', lt: 'gt', le: 'ge' };

/** Above every key up to this one, and below every other, because no key has a control character. */
export const justAfter = (key: string): string => `${key}\u0001`;

export function findKeyRanges({ name, left, right }: FilterNode): KeyRange[] {
  if (!left || !right) return ALL_KEYS;
  if (name === 'or') return [...findKeyRanges(left), ...findKeyRanges(right)];
  if (name === 'and') return intersectRanges(findKeyRanges(left), findKeyRanges(right));
  return left.name === 'id'
    ? findCompared(left, name, right)
    : findCompared(right, MIRRORED[name], left);
}

function findCompared(
  { identifier }: FilterNode,
  operator: string | undefined,
  { name, value }: FilterNode,
): KeyRange[] {
  if (name !== 'constant' || typeof value !== 'string') return ALL_KEYS;
  const span = toSpan(operator, value);
  if (identifier === 'PartitionKey') return [{ partitions: span, rows: ANY }];
  if (identifier === 'RowKey') return [{ partitions: ANY, rows: span }];
  return ALL_KEYS;
}

function toSpan(operator: string | undefined, key: string): Span {
  if (operator === 'eq') return { from: key, before: justAfter(key) };
  // A filter orders text as UTF-16 and SQLite as UTF-8, and they agree only on characters below the surrogates.
  const [safe = ''] = key.split(/[\ud7ff-\uffff]/);
  const isExact = safe === key;
  if (operator === 'ge' || operator === 'gt')
    return { from: isExact && operator === 'gt' ? justAfter(key) : safe };
  if (operator !== 'le' && operator !== 'lt') return ANY;
  if (!isExact) return { from: '', before: findEndOfPrefix(safe) };
  return { from: '', before: operator === 'le' ? justAfter(key) : key };
}

function findEndOfPrefix(prefix: string): string | undefined {
  if (!prefix) return undefined;
  return prefix.slice(0, -1) + String.fromCharCode(prefix.charCodeAt(prefix.length - 1) + 1);
}

function intersectRanges(left: KeyRange[], right: KeyRange[]): KeyRange[] {
  if (left.length * right.length > MAX_RANGES) return left.length > right.length ? left : right;
  return left
    .flatMap((a) =>
      right.map((b) => ({
        partitions: intersect(a.partitions, b.partitions),
        rows: intersect(a.rows, b.rows),
      })),
    )
    .filter(({ partitions, rows }) => !isEmpty(partitions) && !isEmpty(rows));
}

/** In SQLite's order. */
const compare = (a: string, b: string): number => Buffer.compare(Buffer.from(a), Buffer.from(b));

/** A missing bound is above everything. */
const isBelow = (a: string | undefined, b: string | undefined): boolean =>
  a !== undefined && (b === undefined || compare(a, b) < 0);

const isEmpty = ({ from, before }: Span): boolean => !isBelow(from, before);

export const contains = ({ from, before }: Span, key: string): boolean =>
  !isBelow(key, from) && isBelow(key, before);

const intersect = (a: Span, b: Span): Span => ({
  from: isBelow(a.from, b.from) ? b.from : a.from,
  before: isBelow(a.before, b.before) ? a.before : b.before,
});

/** What the spans cover from `start` on, in order and with no overlap. */
export function unite(spans: readonly Span[], start: string): Span[] {
  const inOrder = spans
    .map((span) => intersect(span, { from: start }))
    .filter((span) => !isEmpty(span))
    .sort((a, b) => compare(a.from, b.from));
  const united: Span[] = [];
  for (const span of inOrder) {
    const last = united.at(-1);
    if (!last || isBelow(last.before, span.from)) united.push(span);
    else if (isBelow(last.before, span.before)) last.before = span.before;
  }
  return united;
}
