// A rollup as a row. Its terms and slots are JSON arrays, not objects, so that more fit in a column.

import type { Stored } from '../../domain/ports/store.ts';
import type { SourceName } from '../../domain/post.ts';
import { dropIrrelevant } from '../../domain/relevance.ts';
import { type Rollup, type Slot, sumCounts } from '../../domain/rollup.ts';
import { type Sample, sumSamples } from '../../domain/sample.ts';
import type { Opinion, Term } from '../../text/terms.ts';
import { stringifyToFit } from '../table/long-text.ts';
import type { Row, StoredRow } from '../table/table.ts';
import { fromTallyColumns, toTallyColumns } from './tally-columns.ts';

type StoredSlot = [
  posts: number,
  distinctPosts: number,
  distinctNegative: number,
  counted?: number,
  judged?: number,
  irrelevant?: number,
];
type StoredOpinion = [word: string, negative: number, positive: number];
type StoredTerm = [
  name: string,
  posts: number,
  negative: number,
  positive: number,
  opinions?: StoredOpinion[],
];

const MAX_INT32 = 2 ** 31 - 1;

export function toRollupRow({
  terms = [],
  slots,
  sample,
  tally,
  partStamps,
  ...rollup
}: Rollup): Row {
  return {
    ...rollup,
    ...(tally && toTallyColumns(tally, rollup)),
    partitionKey: rollup.topic,
    rowKey: `${rollup.period}_${rollup.start}_${rollup.source}`,
    start: new Date(rollup.start),
    scoreSum: { type: 'Double', value: rollup.scoreSum },
    // Azurite fails a transaction on these two line separators.
    terms: stringifyToFit(terms.map(packTerm)).replace(/[\u2028\u2029]/g, ' '),
    slots: slots && JSON.stringify(slots.map(packSlot)),
    sample: sample && JSON.stringify(sample),
    partStamps: partStamps?.join(' '),
    estimatedTotal: sample && estimateTotal(sample),
  };
}

function estimateTotal(sample: Sample): number {
  const [relevant] = dropIrrelevant([{ start: 0, sample }]);
  return Math.min(MAX_INT32, Math.round(relevant?.sample.total ?? 0));
}

export function fromRollupRow(row: StoredRow): Stored<Rollup> {
  const [period, start = '', source] = row.rowKey.split('_');
  const place = { topic: row.partitionKey, source: source as SourceName, start };
  return {
    ...place,
    period: period as Rollup['period'],
    ...sumCounts([row as Partial<Rollup>]),
    terms: unpackTerms(row),
    slots: row.slots ? JSON.parse(String(row.slots)).map(unpackSlot) : undefined,
    sample: row.sample ? sumSamples([JSON.parse(String(row.sample))]) : undefined,
    tally: fromTallyColumns(row, place),
    tallyVersion: (row.tallyVersion ?? undefined) as string | undefined,
    models: row.models as string | undefined,
    // A row from before `mainModel` counts the posts of all its models together.
    mainModel: (row.mainModel ?? row.models) as string | undefined,
    partStamps: row.partStamps ? String(row.partStamps).split(' ') : undefined,
    frozen: row.frozen === true,
    etag: row.etag,
  };
}

export function fitToRow(rollup: Rollup): Rollup {
  const row = toRollupRow(rollup);
  return { ...rollup, terms: unpackTerms(row), tally: fromTallyColumns(row, rollup) };
}

const unpackTerms = ({ terms }: Row): Term[] | undefined =>
  terms ? JSON.parse(String(terms)).map(unpackTerm) : undefined;

function packSlot(slot: Slot): StoredSlot {
  const { posts, distinctPosts, distinctNegative, counted = 0, judged, irrelevant = 0 } = slot;
  if (judged) return [posts, distinctPosts, distinctNegative, counted, judged, irrelevant];
  if (counted) return [posts, distinctPosts, distinctNegative, counted];
  return [posts, distinctPosts, distinctNegative];
}

function unpackSlot(stored: StoredSlot): Slot {
  const [posts, distinctPosts, distinctNegative, counted, judged, irrelevant] = stored;
  const slot: Slot = { posts, distinctPosts, distinctNegative };
  if (counted) slot.counted = counted;
  if (judged) slot.judged = judged;
  if (irrelevant) slot.irrelevant = irrelevant;
  return slot;
}

function packTerm({ name, posts, negative, positive, opinions }: Term): StoredTerm {
  if (!opinions) return [name, posts, negative, positive];
  return [name, posts, negative, positive, opinions.map(packOpinion)];
}

function unpackTerm([name, posts, negative, positive, opinions]: StoredTerm): Term {
  if (!opinions) return { name, posts, negative, positive };
  return { name, posts, negative, positive, opinions: opinions.map(unpackOpinion) };
}

function packOpinion({ word, negative, positive }: Opinion): StoredOpinion {
  return [word, negative, positive];
}

function unpackOpinion([word, negative, positive]: StoredOpinion): Opinion {
  return { word, negative, positive };
}
