import type { Incident } from '../../domain/alert.ts';
import { type Baseline, measureBaseline } from './baseline.ts';
import { type TrackedIncident, trackIncident } from './incident.ts';

/** The lengths of time that are judged, in slots. */
const FIVE_MINUTES = 1;
const QUARTER_HOUR = 3;
const WHOLE_HOUR = 12;

/** An alert tells of the first of these that is a spike. Five minutes come last, as they have the fewest posts to explain it. */
const WINDOWS = [QUARTER_HOUR, WHOLE_HOUR, FIVE_MINUTES];

// However steady the topic, a spike has this many posts, and rises above the usual by this share of it,
// and by this many standard deviations of a Poisson count.
const MIN_POSTS = 10;
const MIN_RISE = 1.25;
const MIN_DEVIATIONS = 5;

/** The two constants that `npm run spikes` varies. Passing either makes a spike. */
export interface SpikeRule {
  /** A window rises above the usual this many times as far as a typical day's peak does. */
  timesDailyRise: number;
  /** An hour has this many times the posts of the typical peak at its time of day. */
  timesNearbyPeak: number;
}

export const SPIKE_RULE: SpikeRule = { timesDailyRise: 2.5, timesNearbyPeak: 5 };

export interface Volume {
  slots: number;
  posts: number;
  usual: number;
}

export interface SpikeQuery {
  /** The slot after the last one to judge. No later slot is read. */
  end: number;
  /** The time of `end`. */
  seen: number;
  /** The `incident` of the last spike. */
  open?: Incident;
  /** The first slot that a spike may include. */
  earliest?: number;
  /** Multiplies the rise that a spike needs. */
  strictness?: number;
  rule?: SpikeRule;
  /** Where `counts` are estimates, their lower bounds, which must be a spike too. */
  atLeast?: ArrayLike<number>;
}

// An hour can be a spike though its last quarter is empty, and five times nothing is no escalation.
const escalationVolume = (posts: number): number => Math.max(MIN_POSTS, 5 * posts);

/**
 * Whether the slots just before `end` are a spike and, in `transition`, whether it deserves an alert.
 * `counts` are posts for each five minutes. They may be fractions, and are NaN where nobody knows.
 */
export function detectSpike(
  counts: ArrayLike<number>,
  query: SpikeQuery,
): (TrackedIncident & { volume: Volume }) | undefined {
  const { end, seen, open, earliest = 0, strictness = 1, rule = SPIKE_RULE } = query;
  for (const slots of WINDOWS) {
    const posts = countPosts(query.atLeast ?? counts, end, slots);
    if (posts < MIN_POSTS || end - slots < earliest) continue;

    const baseline = measureBaseline(counts, end, slots);
    if (!baseline || posts - baseline.usual < strictness * computeRiseNeeded(baseline, slots, rule))
      continue;

    const level = countPosts(counts, end, QUARTER_HOUR);
    return {
      volume: { slots, posts: countPosts(counts, end, slots), usual: baseline.usual },
      ...trackIncident(open, { seen, level }, escalationVolume),
    };
  }
  return undefined;
}

/** What is known of a window is enough to show a spike. */
function countPosts(counts: ArrayLike<number>, end: number, slots: number): number {
  let posts = 0;
  for (let at = end - slots; at < end; at++) posts += counts[at] || 0;
  return posts;
}

function computeRiseNeeded(
  { usual, dailyRise, nearbyPeak }: Baseline,
  slots: number,
  rule: SpikeRule,
): number {
  let rise = rule.timesDailyRise * dailyRise;
  // A busy afternoon must not hide an outage at night. Shorter windows are too noisy to judge by a few hours of each day.
  if (slots === WHOLE_HOUR && nearbyPeak !== undefined) {
    rise = Math.min(rise, rule.timesNearbyPeak * nearbyPeak - usual);
  }
  return Math.max(rise, MIN_RISE * usual, MIN_DEVIATIONS * Math.sqrt(usual));
}
