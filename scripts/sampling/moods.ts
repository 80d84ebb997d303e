// The chance that a post is negative, minute by minute.
import { drawNormal, type Random } from './draws.ts';

export const USUAL_SHARE = 0.2;

/** A random walk of the log-odds that is pulled back to nothing, and forgets its past in about `minutes`. */
interface Drift {
  deviation: number;
  minutes: number;
}

/** Mostly between 10% and 35%, over hours. */
const SLOW: Drift = { deviation: 0.4, minutes: 240 };
/** Mostly between 5% and 50%, as when one thread fills a few minutes. A page of posts then says less than its size suggests. */
const FAST: Drift = { deviation: 0.7, minutes: 3 };

const MOODS = { steady: [], wandering: [SLOW], bursty: [SLOW, FAST] } satisfies Record<
  string,
  Drift[]
>;

export type Mood = keyof typeof MOODS;

export function drawShares(mood: Mood, minutes: number, random: Random): Float64Array {
  const logOdds = new Float64Array(minutes).fill(Math.log(USUAL_SHARE / (1 - USUAL_SHARE)));
  for (const drift of MOODS[mood]) {
    const kept = Math.exp(-1 / drift.minutes);
    let level = drawNormal(random);
    for (const [minute, before] of logOdds.entries()) {
      level = kept * level + Math.sqrt(1 - kept ** 2) * drawNormal(random);
      logOdds[minute] = before + drift.deviation * level;
    }
  }
  return logOdds.map((value) => 1 / (1 + Math.exp(-value)));
}
