import type { Context } from '../domain/context.ts';
import { type Estimate, toEstimate } from '../domain/estimate.ts';
import type { Result } from '../domain/result.ts';
import { type Rollup, SLOT, toPeriod } from '../domain/rollup.ts';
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
const identifyStream = ({ topic, source }: Stream): string => `${topic} ${source}`;

export function estimateRollups(rollups: readonly Rollup[]): Estimate {
  const streams = [...groupBy(rollups, identifyStream).values()];
  return toEstimate(sumSamples(streams.map((stream) => poolSamples(stream.map(toPeriod)))));
}

/** Gives the sample that some of the stored posts make, such as those that a search found. */
export type SamplePosts = (results: readonly Result[]) => Sample;

/** Finds how many posts each stored post of a range stands for. */
export async function loadWeights(
  { store }: Context,
  topics: readonly string[],
  range: { from?: string; to?: string; source?: Stream['source'] },
): Promise<SamplePosts> {
  const weights = new Map<string, { weight: number; rough: boolean }>();
  const identifySlot = (stream: Stream, time: number): string =>
    `${identifyStream(stream)} ${floorTo(SLOT, time)}`;

  for (const topic of topics) {
    const hours = await store.rollups.list({ ...range, topic, period: 'hour', detail: ['slots'] });
    for (const stream of groupBy(hours, identifyStream).values()) {
      if (!stream.some(({ sample }) => sample)) continue;
      for (const stratum of groupIntoStrata(stream.flatMap(listSlots))) {
        const { total, scored: read, rough } = sumSamples(stratum.map(({ sample }) => sample));
        const stands = { weight: total / Math.max(1, read), rough: rough > 0 };
        for (const { start } of stratum)
          weights.set(identifySlot(stream[0] as Rollup, start), stands);
      }
    }
  }

  return (results) =>
    sumSamples(
      results.map((result) => {
        const slot = identifySlot(result, Date.parse(result.createdAt));
        const { weight = 1, rough } = weights.get(slot) ?? {};
        const { sentiment } = result;
        if (!sentiment) return { total: weight };
        return toSample({ total: weight, scored: 1, [sentiment]: 1, rough });
      }),
    );
}

/** A search looks at every stored post, so here they all count as the sample, scored or not. */
const listSlots = ({ start, slots = [], sample }: Rollup): { start: number; sample: Sample }[] =>
  slots.map(({ posts, counted = posts }, index) => ({
    start: Date.parse(start) + index * SLOT,
    sample: toSample({ total: counted, scored: posts, rough: Boolean(sample?.rough) }),
  }));
