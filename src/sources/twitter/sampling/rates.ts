import { DAY, HOUR } from '../../../util/time.ts';

/** A topic's posts a day, as averages that forget. */
export interface Rates {
  /** Over about a day. */
  usual: number;
  /** Over about two hours. */
  recent: number;
  /** For how long the topic has been watched, up to a day. */
  observed: number;
}

const RECENT = 2 * HOUR;

/** Takes in that a span of `duration` had so many posts. */
export function observe(
  rates: Rates | undefined,
  posts: number,
  duration: number,
): Rates | undefined {
  if (duration <= 0) return rates;
  const { usual = 0, recent = 0, observed = 0 } = rates ?? {};
  const rate = (posts * DAY) / duration;
  const blend = (before: number, memory: number): number => {
    // With a short history, a plain mean of it.
    const gain =
      observed < memory ? duration / (observed + duration) : 1 - Math.exp(-duration / memory);
    return before + gain * (rate - before);
  };
  return {
    usual: blend(usual, DAY),
    recent: blend(recent, RECENT),
    observed: Math.min(DAY, observed + duration),
  };
}

/** A quiet night is read whole though the day is too busy, and so is a small topic's short surge. */
export const fits = (rates: Rates | undefined, share: number): boolean =>
  !rates || Math.min(rates.usual, rates.recent) <= share;
