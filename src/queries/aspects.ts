import { z } from 'zod';
import type { Counts } from '../domain/rollup.ts';
import { rankAspects } from '../text/aspects.ts';
import type { Term } from '../text/terms.ts';

export const AspectView = z.object({
  target: z.string(),
  sentiment: z.enum(['negative', 'positive']),
  count: z.int().describe('Posts of this sentiment that have it. In a busy period, a lower bound'),
  opinions: z.array(z.string()),
});
type AspectView = z.infer<typeof AspectView>;

const MAX_ASPECTS = 8;

/** What people complain about, and then what they praise. */
export function selectAspects(
  terms: readonly Term[],
  counts: Counts,
  topic?: string,
): AspectView[] {
  const scoredPosts = counts.total - counts.unscored;
  return (['negative', 'positive'] as const).flatMap((sentiment) => {
    const ranked = rankAspects(terms, {
      sentiment,
      scoredPosts,
      matchingPosts: counts[sentiment],
      topic,
    });
    return ranked.slice(0, MAX_ASPECTS).sort((a, b) => b.count - a.count);
  });
}
