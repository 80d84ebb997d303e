import type { TopicSize } from '../../../domain/ports/source.ts';
import type { SearchCursor } from '../cursor.ts';
import { POST_METER } from '../meter.ts';
import { computePace } from './plan.ts';

/** `share` is the topic's part of the budget, and `canSample` whether a part of that would go on counts. */
export function describeSize(
  { rates, credit, refusal }: Pick<SearchCursor, 'rates' | 'credit' | 'refusal'>,
  share: number,
  canSample: boolean,
): TopicSize | undefined {
  if (!rates) return undefined;
  const postsPerDay = Math.round(rates.usual);
  const readPerDay = canSample && postsPerDay > share ? computePace(share) : share;
  const sampled = canSample && credit !== undefined;
  return {
    postsPerDay,
    dollarsPerMonth: Math.round(100 * 30 * postsPerDay * POST_METER.dollarsEach) / 100,
    readShare: readPerDay < postsPerDay ? readPerDay / postsPerDay : 1,
    sampled,
    ...(sampled && refusal && { countsRefused: refusal.message }),
  };
}
