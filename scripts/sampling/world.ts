// A seeded set of topics, and the time at which the product starts to follow them.
import { DAY, HOUR } from '../../src/util/time.ts';
import { drawInteger, drawsFor } from './draws.ts';
import { drawShares, type Mood } from './moods.ts';
import { type Series, scaleSeries } from './series.ts';
import { createTopic, type Topic } from './topic.ts';

const ORIGIN = Date.parse('2026-03-02T00:00:00Z');

/** What X can search at the first poll. */
const DAYS_BEFORE = 7;
/** For the hour of the start, the warm-up, and an incident that runs past the end. */
const SPARE_DAYS = 3;

export interface Plan {
  /** Topics take these in turn. */
  series: readonly Series[];
  /** Of each topic. */
  postsPerDay: number;
  topics: number;
  /** The days to measure, after a warm-up. */
  days: number;
  seed: number;
  /** Settings in place of the defaults. */
  env?: Record<string, string>;
}

export interface World {
  topics: Topic[];
  /** A whole hour. */
  start: number;
}

export function createWorld(plan: Plan, mood: Mood): World {
  const { series, postsPerDay } = plan;
  const days = DAYS_BEFORE + plan.days + SPARE_DAYS;
  const random = drawsFor(plan.seed, postsPerDay, plan.topics, mood);
  const firstSeries = drawInteger(random, series.length);

  const topics = Array.from({ length: plan.topics }, (_, number) => {
    const name = `brand${number + 1}`;
    const shape = series[(firstSeries + number) % series.length] as Series;
    const rates = scaleSeries(shape, { start: random(), days, postsPerDay });
    const topic = { name, seed: String(random()), origin: ORIGIN, rates };
    return createTopic(topic, drawShares(mood, rates.length, random));
  });
  return { topics, start: ORIGIN + DAYS_BEFORE * DAY + drawInteger(random, 24) * HOUR };
}
