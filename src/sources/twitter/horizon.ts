import { DAY, HOUR, MINUTE } from '../../util/time.ts';
import { getIdTime, idAt } from './ids.ts';
import type { IdRange } from './range.ts';

export const SEARCH_WINDOW = 7 * DAY;

// X's limit keeps moving while a poll runs.
const MARGIN = 10 * MINUTE;

/** The oldest id worth asking for. */
export const horizonAt = (now: number): bigint => idAt(now - SEARCH_WINDOW + MARGIN);

/**
 * A later horizon, after X refused the ids of `range`; `limit` is the oldest time that X seems to accept.
 * Returns nothing unless age explains the refusal, since whatever falls below the horizon is given up for good.
 */
export function horizonAfterRefusal(
  range: IdRange,
  limit: number | undefined,
  now: number,
): bigint | undefined {
  const start = getIdTime(range.from);
  if (limit !== undefined && start < limit + MARGIN) return idAt(limit + MARGIN);
  const nearlyExpired = now - start > SEARCH_WINDOW - DAY;
  return nearlyExpired ? idAt(start + HOUR) : undefined;
}
