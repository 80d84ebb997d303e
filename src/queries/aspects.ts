import { z } from 'zod';
import type { Counts } from '../domain/rollup.ts';
import { mergeTerms, type Term } from '../text/terms.ts';

export const AspectView = z.object({
  target: z.string(),
  sentiment: z.enum(['negative', 'positive']),
  count: z.int().describe('Posts of this sentiment that have it. In a busy period, a lower bound'),
  opinions: z.array(z.string()),
});
type AspectView = z.infer<typeof AspectView>;

const MOST = 8;

/** In standard deviations: how far a word must lean to one side before that is more than chance. */
const MIN_LEAN = 2;

/** From this share on, the other posts may be too few for any word to stand out against them. */
const ONE_SIDED = 0.8;

/** A hashtag in this share of the posts is the one by which they were found. */
const NEARLY_ALL = 0.9;

interface Candidate {
  aspect: AspectView;
  /** All the posts that have it. */
  posts: number;
  /** How many more of them are on this side than the period's mood accounts for. */
  excess: number;
  /** The scorer named it as what an opinion is about. */
  isTarget: boolean;
}

/** What people complain about, and then what they praise. The name of the `topic` is neither. */
export function selectAspects(terms: Iterable<Term>, counts: Counts, topic?: string): AspectView[] {
  const merged = mergeTerms(terms, Infinity);
  const scored = counts.total - counts.unscored;
  const namesTopic = ({ aspect: { target }, posts }: Candidate): boolean =>
    target.replace(/^#/, '') === topic || (target.startsWith('#') && posts >= NEARLY_ALL * scored);

  return (['negative', 'positive'] as const).flatMap((sentiment) => {
    const share = counts[sentiment] / scored;
    const candidates = merged.map((term) => weighTerm(term, sentiment, share));
    const telling = candidates.filter((candidate) => standsOut(candidate, share));
    if (telling.length > 0 || share < ONE_SIDED) {
      return chooseAspects(telling, ({ isTarget, aspect, excess }) =>
        isTarget ? aspect.count : excess,
      );
    }
    // With nothing to set them apart from, what these posts say most is the answer.
    const common = candidates.filter(
      ({ aspect, excess }) => aspect.count > 1 && (excess > 0 || share === 1),
    );
    return chooseAspects(
      common.filter((candidate) => !namesTopic(candidate)),
      ({ aspect }) => aspect.count,
    );
  });
}

function weighTerm(term: Term, sentiment: AspectView['sentiment'], share: number): Candidate {
  const { name: target, posts, opinions } = term;
  const count = term[sentiment];
  const said = (opinions ?? []).filter((opinion) => opinion[sentiment] > 0).map(({ word }) => word);
  return {
    aspect: { target, sentiment, count, opinions: said },
    posts,
    excess: count - posts * share,
    isTarget: opinions !== undefined,
  };
}

/** A word that every post has, such as the topic's name, has no excess. */
function standsOut(
  { aspect: { count }, posts, excess, isTarget }: Candidate,
  share: number,
): boolean {
  if (isTarget) return count > 0;
  return count > 1 && excess > MIN_LEAN * Math.sqrt(posts * share * (1 - share));
}

function chooseAspects(
  candidates: Candidate[],
  weigh: (candidate: Candidate) => number,
): AspectView[] {
  // A hashtag adds nothing beside the same word.
  const hashtags = new Set(candidates.map(({ aspect }) => `#${aspect.target}`));
  return candidates
    .filter(({ aspect }) => !hashtags.has(aspect.target))
    .sort((a, b) => weigh(b) - weigh(a))
    .slice(0, MOST)
    .map(({ aspect }) => aspect)
    .sort((a, b) => b.count - a.count);
}
