import type { Context } from '../domain/context.ts';
import { type Estimate, toEstimate } from '../domain/estimate.ts';
import { dropIrrelevant } from '../domain/relevance.ts';
import { isRelevant, isWaiting, type Result } from '../domain/result.ts';
import { countRead, type Rollup, SLOT, toPeriod } from '../domain/rollup.ts';
import {
  groupIntoStrata,
  poolSamples,
  type Sample,
  sumSamples,
  toSample,
} from '../domain/sample.ts';
import { groupBy } from '../util/iterate.ts';
import { floorTo } from '../util/time.ts';

type Stream = Pick<Rollup, 'topic' | 'source'>;

/** Each topic and source is sampled on its own. */
export const identifyStream = ({ topic, source }: Stream): string => `${topic} ${source}`;

/** Gives each rollup a sample of the relevant posts alone. Done for a whole range at once, so that its parts add up. */
export function scaleToRelevant(rollups: Rollup[]): Rollup[] {
  return [...groupBy(rollups, identifyStream).values()].flatMap((stream) => {
    if (stream.every(({ irrelevant }) => irrelevant === 0)) return stream;
    const periods = stream.map((rollup) => ({ ...toPeriod(rollup), rollup }));
    const withPosts = periods.filter(({ sample }) => sample.total > 0 || sample.dropped > 0);
    return dropIrrelevant(withPosts).map(({ rollup, sample }) => ({ ...rollup, sample }));
  });
}

/** `rollups` come from `scaleToRelevant`. */
export function estimateRollups(rollups: readonly Rollup[]): Estimate {
  const streams = [...groupBy(rollups, identifyStream).values()];
  return toEstimate(sumSamples(streams.map((stream) => poolSamples(stream.map(toPeriod)))));
}

export interface Weights {
  /** Some posts of the range were counted and not read, so a search cannot have seen them all. */
  hasUnread: boolean;
  /** Gives the sample that some of an hour's stored posts make, such as those that a search found. */
  samplePosts(results: readonly Result[]): Sample;
}

/** Finds how many posts each stored post of a range stands for. */
export async function loadWeights(
  { store }: Context,
  topics: readonly string[],
  range: { from?: string; to?: string; source?: Stream['source'] },
): Promise<Weights> {
  const weights = new Map<string, { weight: number; rough: boolean }>();
  const identifySlot = (stream: Stream, time: number): string =>
    `${identifyStream(stream)} ${floorTo(SLOT, time)}`;

  let hasUnread = false;
  for (const topic of topics) {
    const hours = await store.rollups.list({ ...range, topic, period: 'hour', detail: ['slots'] });
    for (const stream of groupBy(hours, identifyStream).values()) {
      if (!stream.some(({ slots }) => slots?.some(({ counted }) => counted))) continue;
      hasUnread = true;
      for (const stratum of groupIntoStrata(stream.flatMap(listSlots))) {
        const { total, scored: read, rough } = sumSamples(stratum.map(({ sample }) => sample));
        const stands = { weight: total / Math.max(1, read), rough: rough > 0 };
        for (const { start } of stratum)
          weights.set(identifySlot(stream[0] as Rollup, start), stands);
      }
    }
  }

  const weigh = (result: Result): WeightedPost => ({
    result,
    weight: 1,
    ...weights.get(identifySlot(result, Date.parse(result.createdAt))),
  });
  return {
    hasUnread,
    samplePosts: (results) => sampleWeighted(results.map(weigh)),
  };
}

interface WeightedPost {
  result: Result;
  weight: number;
  rough?: boolean;
}

/** The scored posts also stand for those that wait for a score. */
function sampleWeighted(posts: readonly WeightedPost[]): Sample {
  const sumWeights = (test: (result: Result) => unknown): number =>
    posts.reduce((sum, { result, weight }) => (test(result) ? sum + weight : sum), 0);
  const [scored, waiting] = [sumWeights(({ sentiment }) => sentiment), sumWeights(isWaiting)];
  return sumSamples(
    posts.map(({ result, weight, rough }) => {
      const own = { total: weight, rough: rough ? weight : 0 };
      if (!result.sentiment)
        return { ...own, uncovered: scored === 0 && isWaiting(result) ? weight : 0 };
      const total = weight * (1 + waiting / scored);
      const label = isRelevant(result) ? result.sentiment : 'irrelevant';
      return { ...toSample({ total, scored: 1, [label]: 1 }), ...own };
    }),
  );
}

/** A search looks at every stored post, so here they all count as the sample, scored or not. */
const listSlots = ({ start, slots = [], sample }: Rollup): { start: number; sample: Sample }[] =>
  slots.map((slot, index) => ({
    start: Date.parse(start) + index * SLOT,
    sample: toSample({
      total: slot.counted ?? countRead(slot),
      scored: countRead(slot),
      rough: Boolean(sample?.rough),
    }),
  }));
