// Keeps all topics together under the search's 10,000 requests an hour. Each has a share, by its number of keywords.
import { HOUR } from '../../util/time.ts';

export const REQUESTS_AN_HOUR = 7500;

/** What may be saved up, for a first poll or a catch-up. */
const BURST = 2000;

/** One request finds how far the index has come, and another searches. */
export const LEAST_TO_POLL = 2;

/** The requests that a topic had left at some time. */
export interface Allowance {
  requests: number;
  at: number;
}

export const countRequestsOfPoll = (keywords: readonly string[]): number => keywords.length + 1;

export function refill(before: Allowance | undefined, share: number, now: number): Allowance {
  const most = Math.max(LEAST_TO_POLL, BURST * share);
  if (!before) return { requests: most, at: now };
  const earned = (Math.max(0, now - before.at) / HOUR) * REQUESTS_AN_HOUR * share;
  return { requests: Math.min(most, before.requests + earned), at: now };
}
