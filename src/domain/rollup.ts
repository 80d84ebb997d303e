import { keepDistinctPosts } from '../text/dedupe.ts';
import { countTerms, mergeTerms, type Term } from '../text/terms.ts';
import { HOUR, MINUTE } from '../util/time.ts';
import { SENTIMENTS } from './ports/scorer.ts';
import type { SourceName } from './post.ts';
import type { Result } from './result.ts';

export const SLOT = 5 * MINUTE;

export const COUNTS = ['total', ...SENTIMENTS, 'unscored', 'scoreSum'] as const;
export type Counts = Record<(typeof COUNTS)[number], number>;

/** The posts of five minutes. */
export interface Slot {
  posts: number;
  /** The scored posts, where an author or a text that repeats within the hour counts once. */
  distinctPosts: number;
  /** The negative ones among `distinctPosts`. */
  distinctNegative: number;
}

/** The counts of one topic's posts from one source, in one UTC hour or day. */
export interface Rollup extends Counts {
  topic: string;
  source: SourceName;
  period: 'hour' | 'day';
  start: string;
  terms?: Term[];
  /** An hour's twelve. */
  slots?: Slot[];
  /** The models that scored an hour's posts. */
  models?: string;
  /** Its posts are past retention, so it is never recounted. On a day, it also says that they are all removed. */
  frozen?: boolean;
}

/** An hour whose rollup may be out of date. */
export type DirtyHour = Pick<Rollup, 'topic' | 'source' | 'start'>;

export const toDirtyHour = ({
  topic,
  source,
  createdAt,
}: Pick<Result, 'topic' | 'source' | 'createdAt'>): DirtyHour => ({
  topic,
  source,
  start: `${createdAt.slice(0, 13)}:00:00.000Z`,
});

export function sumCounts(parts: Iterable<Partial<Counts>>): Counts {
  const sum = {
    total: 0,
    positive: 0,
    neutral: 0,
    negative: 0,
    mixed: 0,
    unscored: 0,
    scoreSum: 0,
  };
  for (const part of parts) {
    for (const name of COUNTS) sum[name] += part[name] ?? 0;
  }
  // Scores have four decimals, so this makes the sum the same in any order.
  return { ...sum, scoreSum: Number(sum.scoreSum.toFixed(4)) };
}

/** `results` are all of the marked hour's, newest first. */
export function buildHour({ topic, source, start }: DirtyHour, results: readonly Result[]): Rollup {
  const scored = results.filter((result) => result.sentiment);
  const counts = sumCounts(
    results.map(({ sentiment = 'unscored', score }) => ({
      total: 1,
      [sentiment]: 1,
      scoreSum: score,
    })),
  );
  const models = new Set(scored.map(({ scorer, modelVersion }) => `${scorer}/${modelVersion}`));
  return {
    topic,
    source,
    period: 'hour',
    start,
    ...counts,
    terms: countTerms(scored),
    slots: countSlots(results, scored),
    models: [...models].sort().join(' '),
  };
}

function countSlots(results: readonly Result[], scored: readonly Result[]): Slot[] {
  const slots = Array.from({ length: HOUR / SLOT }, () => ({
    posts: 0,
    distinctPosts: 0,
    distinctNegative: 0,
  }));
  const findSlot = ({ createdAt }: Result): Slot => {
    const minute = Number(createdAt.slice(14, 16));
    return slots[Math.floor((minute * MINUTE) / SLOT)] as Slot;
  };

  for (const result of results) findSlot(result).posts++;
  for (const result of keepDistinctPosts(scored.toReversed())) {
    const slot = findSlot(result);
    slot.distinctPosts++;
    if (result.sentiment === 'negative') slot.distinctNegative++;
  }
  return slots;
}

export function buildDay({ topic, source, start }: DirtyHour, hours: readonly Rollup[]): Rollup {
  const terms = mergeTerms(hours.flatMap((hour) => hour.terms ?? []));
  return { topic, source, period: 'day', start, ...sumCounts(hours), terms };
}
