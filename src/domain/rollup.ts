import { mergeTerms, type Term } from '../text/terms.ts';
import { sumTallies, type Tally, trimTally } from '../themes/tally.ts';
import { HOUR, MINUTE } from '../util/time.ts';
import { SENTIMENTS } from './ports/scorer.ts';
import type { SourceName } from './post.ts';
import { dropIrrelevant } from './relevance.ts';
import type { Result } from './result.ts';
import { isComplete, type Period, poolSamples, type Sample, toSample } from './sample.ts';

export const SLOT = 5 * MINUTE;

/** Those of an hour, in order. */
export const SLOT_INDEXES = Array.from({ length: HOUR / SLOT }, (_, index) => index);

export const findSlotIndex = ({ createdAt }: Pick<Result, 'createdAt'>): number =>
  Math.floor((Number(createdAt.slice(14, 16)) * MINUTE) / SLOT);

/** An irrelevant post is in no count but its own. */
export const COUNTS = ['total', ...SENTIMENTS, 'unscored', 'irrelevant', 'scoreSum'] as const;
export type Counts = Record<(typeof COUNTS)[number], number>;

/** The posts of five minutes. */
export interface Slot {
  /** The stored posts, less the irrelevant ones. */
  posts: number;
  /** Those that the hour's `mainModel` scored, where an author or a text that repeats within the hour counts once. */
  distinctPosts: number;
  /** The negative ones among `distinctPosts`. */
  distinctNegative: number;
  /** All the posts, where more were counted than read. */
  counted?: number;
  /** The posts that a scorer judged for relevance, and those that it found irrelevant. */
  judged?: number;
  irrelevant?: number;
}

/** How many posts a source says that five minutes had, where they were not all read. */
export interface Volume {
  posts: number;
  /** Judged from the posts that were read, and not counted. */
  rough?: boolean;
}

/** By slot, from the start of an hour or a day. */
export type Volumes = readonly (Volume | undefined)[];

/** The counts of one topic's posts from one source, in one UTC hour or day. */
export interface Rollup extends Counts {
  topic: string;
  source: SourceName;
  period: 'hour' | 'day';
  start: string;
  terms?: Term[];
  /** The phrases that themes are chosen from. */
  tally?: Tally;
  /** The version of the `ThemeRules` that it was counted under. A day has one once its hours agree. */
  tallyVersion?: string;
  /** An hour's twelve. */
  slots?: Slot[];
  /** Present where some posts were not read, or wait for a score. */
  sample?: Sample;
  /** The models that scored an hour's posts. */
  models?: string;
  /** The one that scored the most of them. Each has its own idea of negative, so slots count this one's alone. */
  mainModel?: string;
  /** By slot, the stamps of the kept parts that a recent hour was put together from. */
  partStamps?: string[];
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
    irrelevant: 0,
    scoreSum: 0,
  };
  for (const part of parts) {
    for (const name of COUNTS) sum[name] += part[name] ?? 0;
  }
  // Scores have four decimals, so this makes the sum the same in any order.
  return { ...sum, scoreSum: Number(sum.scoreSum.toFixed(4)) };
}

export const countRead = ({ posts, irrelevant = 0 }: Slot): number => posts + irrelevant;

export function poolUnlessComplete(periods: readonly Period[]): Sample | undefined {
  const sample = poolSamples(periods);
  return isComplete(sample) ? undefined : sample;
}

export function toPeriod(rollup: Rollup): Period {
  const { start, sample, unscored, negative, positive, irrelevant } = rollup;
  const total = rollup.total + irrelevant;
  const counts = { total, scored: total - unscored, unscorable: unscored };
  return {
    start: Date.parse(start),
    sample: sample ?? toSample({ ...counts, negative, positive, irrelevant }),
  };
}

/** Whether the period had posts, read or not. */
export const hasPosts = ({ total, irrelevant, sample }: Rollup): boolean =>
  total + irrelevant > 0 || sample !== undefined;

export function buildDay({ topic, source, start }: DirtyHour, hours: readonly Rollup[]): Rollup {
  const terms = mergeTerms(hours.flatMap((hour) => hour.terms ?? []));
  const sample = poolUnlessComplete(dropIrrelevant(hours.map(toPeriod)));
  const tallies = hours.flatMap((hour) => hour.tally ?? []);
  const open = hours.filter(({ total, frozen }) => total > 0 && !frozen);
  const versions = new Set(open.map((hour) => hour.tallyVersion));
  return {
    topic,
    source,
    period: 'day',
    start,
    ...sumCounts(hours),
    terms,
    sample,
    tally: tallies.length > 0 ? trimTally(sumTallies(tallies)) : undefined,
    tallyVersion: versions.size === 1 ? open[0]?.tallyVersion : undefined,
  };
}
