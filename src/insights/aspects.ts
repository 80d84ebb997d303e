import { z } from 'zod';
import type { Counts } from '../pipeline/rollup.ts';
import { mergeTerms, type Term } from '../pipeline/terms.ts';

export const AspectView = z.object({
  target: z.string(),
  sentiment: z.enum(['negative', 'positive']),
  count: z.int().describe('Posts of this sentiment that have it. In a busy period, a lower bound'),
  opinions: z.array(z.string()),
});
type AspectView = z.infer<typeof AspectView>;

const MOST = 8;

/** In standard deviations: how far a word must lean to one side before that is more than chance. */
const LEAST_LEAN = 2;

/** What people complain about, and then what they praise. */
export function aspectsOf(terms: Iterable<Term>, counts: Counts): AspectView[] {
  const merged = mergeTerms(terms, Infinity);
  const scored = counts.total - counts.unscored;
  return (['negative', 'positive'] as const).flatMap((sentiment) => {
    const share = counts[sentiment] / scored;
    const side = sentiment === 'negative' ? 2 : 3;
    const weighed = merged.flatMap((term) => {
      const [target, posts, , , opinions] = term;
      const count = term[side];
      // A word that every post has, such as the topic's name, has no excess.
      const excess = count - posts * share;
      const telling = opinions ? count > 0 : count > 1 && excess > LEAST_LEAN * Math.sqrt(posts * share * (1 - share));
      const said = (opinions ?? []).flatMap((opinion) => (opinion[side - 1] ? opinion[0] : []));
      return telling ? { weight: opinions ? count : excess, aspect: { target, sentiment, count, opinions: said } } : [];
    });
    // A hashtag adds nothing beside the same word.
    const names = new Set(weighed.map(({ aspect }) => `#${aspect.target}`));
    const chosen = weighed
      .filter(({ aspect }) => !names.has(aspect.target))
      .sort((a, b) => b.weight - a.weight)
      .slice(0, MOST);
    return chosen.map(({ aspect }) => aspect).sort((a, b) => b.count - a.count);
  });
}
