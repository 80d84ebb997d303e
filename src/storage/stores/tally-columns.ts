// A rollup's tally of phrases as columns. They are JSON arrays, not objects, so that more fit.
import type { PostRef } from '../../domain/post.ts';
import {
  addPosts,
  createTally,
  findOrAddCount,
  type PhraseCount,
  type SampledPost,
  type Side,
  type Tally,
  trimSide,
} from '../../themes/tally.ts';
import type { Row } from '../table/table.ts';

type StoredCount = [
  name: string,
  distinct: number,
  /** An hour, its posts, the next hour, its posts, … */
  hours: number[],
  textHashes: number[],
  weight?: number,
  own?: 1,
];
type StoredPost = [rank: number, id: string, sinceStart: number, phrases: string];
type Place = Pick<PostRef, 'topic' | 'source'> & { start: string };

export const TALLY_COLUMNS = [
  'phraseTotals',
  'negativePhrases',
  'negativeSample',
  'positivePhrases',
  'positiveSample',
];

// A day's 25 rows are written in one transaction, which takes 4 MB.
const MAX_PHRASES_BYTES = 32_000;
const MAX_SAMPLE_BYTES = 16_000;

export function toTallyColumns(tally: Tally, place: Place): Record<string, string> {
  const negative = packSide(tally.negative, place);
  const positive = packSide(tally.positive, place);
  const { distinct, weight, squaredWeights } = tally;
  return {
    phraseTotals: JSON.stringify([
      distinct,
      weight,
      squaredWeights,
      negative.dropped,
      positive.dropped,
    ]),
    negativePhrases: negative.phrases,
    negativeSample: negative.sample,
    positivePhrases: positive.phrases,
    positiveSample: positive.sample,
  };
}

function packSide(side: Side, place: Place): { phrases: string; sample: string; dropped: number } {
  let phraseCount = side.counts.size;
  let postCount = side.sample.length;
  for (let kept = side; ; kept = trimSide(side, phraseCount, postCount)) {
    const phrases = JSON.stringify([...kept.counts.values()].map(packCount));
    const sample = JSON.stringify(kept.sample.map((post) => packPost(post, place)));
    if (Buffer.byteLength(phrases) > MAX_PHRASES_BYTES) phraseCount = Math.floor(0.9 * phraseCount);
    else if (Buffer.byteLength(sample) > MAX_SAMPLE_BYTES) postCount = Math.floor(0.9 * postCount);
    else return { phrases, sample, dropped: kept.dropped };
  }
}

function packCount({ name, own, hours, distinct, weight, textHashes }: PhraseCount): StoredCount {
  const byHour = [...hours].flat();
  const rounded = Number(weight.toFixed(1));
  if (own) return [name, distinct, byHour, textHashes, rounded, 1];
  if (rounded !== distinct) return [name, distinct, byHour, textHashes, rounded];
  return [name, distinct, byHour, textHashes];
}

function packPost({ rank, post, phrases }: SampledPost, { start }: Place): StoredPost {
  // Encoded, as an id may hold a line separator, on which Azurite fails a transaction.
  const id = encodeURI(post.id.toWellFormed());
  return [rank, id, Date.parse(post.createdAt) - Date.parse(start), phrases.join('|')];
}

export function fromTallyColumns(row: Row, place: Place): Tally | undefined {
  if (!row.phraseTotals) return undefined;
  const [distinct, weight, squaredWeights, negativeDropped, positiveDropped] = JSON.parse(
    String(row.phraseTotals),
  );
  const { negative, positive } = createTally();
  unpackCounts(negative, String(row.negativePhrases));
  unpackCounts(positive, String(row.positivePhrases));
  return {
    distinct,
    weight,
    squaredWeights,
    negative: {
      ...negative,
      dropped: negativeDropped,
      sample: unpackSample(String(row.negativeSample), place),
    },
    positive: {
      ...positive,
      dropped: positiveDropped,
      sample: unpackSample(String(row.positiveSample), place),
    },
  };
}

function unpackCounts(side: Side, json: string): void {
  const stored: StoredCount[] = JSON.parse(json);
  for (const [name, distinct, hours, textHashes, weight = distinct, own] of stored) {
    const count = findOrAddCount(side, name, own === 1);
    Object.assign(count, { distinct, weight, textHashes });
    for (let at = 0; at < hours.length; at += 2)
      addPosts(count, hours[at] as number, hours[at + 1] as number);
  }
}

function unpackSample(json: string, { topic, source, start }: Place): SampledPost[] {
  const stored: StoredPost[] = JSON.parse(json);
  const startTime = Date.parse(start);
  return stored.map(([rank, id, sinceStart, phrases]) => ({
    rank,
    post: {
      topic,
      source,
      id: decodeURI(id),
      createdAt: new Date(startTime + sinceStart).toISOString(),
    },
    phrases: phrases.split('|'),
  }));
}
