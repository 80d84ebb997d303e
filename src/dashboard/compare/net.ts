// Net sentiment, as the comparison shows it.

import { signed } from '../../mood/figures.ts';
import { findBounds, type Measure, measureNet } from '../../mood/mood.ts';
import type { Comparison } from '../../queries/compare.ts';
import { type Bucket, buildBuckets } from '../buckets.ts';
import type { Period } from '../view.ts';

export type Net = Pick<Measure, 'value' | 'margin'>;

export interface Line {
  topic: string;
  points: (Period & { net?: Net; scored: number })[];
}

const POINTS = { least: 8, most: 31 };
/** A point from a smaller sample has an interval that fills half the chart. */
const SAMPLE_PER_POINT = 25;
/** With fewer, one post would swing the line across much of the chart. */
const FEWEST_POSTS = 5;

export function buildLines({ topics, interval, from, to }: Comparison): Line[] {
  const period = { from: Date.parse(from), to: Date.parse(to) };
  const mostPoints = chooseMostPoints(topics);
  return topics.map(({ topic, series }) => ({
    topic,
    points: buildBuckets({ series, interval }, period, mostPoints).map((bucket) => ({
      from: bucket.from,
      to: bucket.to,
      net: measureBucket(bucket),
      scored: countScored(bucket),
    })),
  }));
}

/** A thin sample is pooled into longer periods. */
function chooseMostPoints(topics: Comparison['topics']): number {
  const samples = topics.filter(({ estimate }) => estimate.sampled);
  const smallest = Math.min(...samples.map(({ estimate }) => estimate.sampleSize));
  return Math.min(POINTS.most, Math.max(POINTS.least, smallest / SAMPLE_PER_POINT));
}

const countScored = ({ mood, positive, negative, neutral, mixed }: Bucket): number =>
  mood?.sampleSize ?? positive + negative + neutral + mixed;

function measureBucket(bucket: Bucket): Net | undefined {
  const { mood, positive, negative } = bucket;
  const scored = countScored(bucket);
  if (scored < FEWEST_POSTS) return undefined;
  return mood ? measureNet(mood) : { value: (positive - negative) / scored, margin: 0 };
}

export function describeBounds(net: Net): string | undefined {
  if (net.margin < 0.005) return undefined;
  const { low, high } = findBounds(net);
  return `likely ${signed(100 * low)} to ${signed(100 * high)}`;
}
