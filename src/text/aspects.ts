// Which terms are complaints, and which are praise. Summaries and alerts both ask here.
import { mergeTerms, type Term } from './terms.ts';

export type Polarity = 'negative' | 'positive';

/** Something that people complain about, or praise. */
export interface RankedAspect {
  target: string;
  sentiment: Polarity;
  /** Posts of this sentiment that have it. */
  count: number;
  opinions: string[];
}

export interface AspectQuery {
  sentiment: Polarity;
  /** The scored posts that the terms were counted in. */
  scoredPosts: number;
  /** Those among them that have this `sentiment`. */
  matchingPosts: number;
  /** Its name is neither a complaint nor praise. */
  topic?: string;
}

/** In standard deviations: how far a word must lean to one side before that is more than chance. */
const MIN_LEAN = 2;

/** From this share on, the other posts may be too few for any word to stand out against them. */
const ONE_SIDED_SHARE = 0.8;

/** A hashtag in this share of the posts is the one by which they were found. */
const SEARCH_HASHTAG_SHARE = 0.9;

interface Candidate {
  aspect: RankedAspect;
  /** All the posts that have it. */
  posts: number;
  /** How many more of them are on this side than the period's mood accounts for. */
  excess: number;
  /** The scorer named it as what an opinion is about. */
  isTarget: boolean;
}

/** The terms that mark the posts of one sentiment, the most telling first. */
export function rankAspects(terms: Iterable<Term>, query: AspectQuery): RankedAspect[] {
  const share = query.matchingPosts / query.scoredPosts;
  const candidates = mergeTerms(terms, Infinity)
    .map((term) => weighTerm(term, query.sentiment, share))
    .filter((candidate) => !namesTopic(candidate, query.topic));

  const telling = candidates.filter((candidate) => standsOut(candidate, share));
  if (telling.length > 0 || share < ONE_SIDED_SHARE) {
    return sortAspects(telling, ({ isTarget, aspect, excess }) =>
      isTarget ? aspect.count : excess,
    );
  }
  // With nothing to set them apart from, what these posts say most is the answer.
  const common = candidates
    .filter(({ aspect, excess }) => aspect.count > 1 && (excess > 0 || share === 1))
    .filter((candidate) => !isSearchHashtag(candidate, query.scoredPosts));
  return sortAspects(common, ({ aspect }) => aspect.count);
}

function weighTerm(term: Term, sentiment: Polarity, share: number): Candidate {
  const count = term[sentiment];
  const opinions = (term.opinions ?? [])
    .filter((opinion) => opinion[sentiment] > 0)
    .map(({ word }) => word);
  return {
    aspect: { target: term.name, sentiment, count, opinions },
    posts: term.posts,
    excess: count - term.posts * share,
    isTarget: term.opinions !== undefined,
  };
}

/** A target is spared: an opinion can be about the topic itself. */
function namesTopic({ aspect, isTarget }: Candidate, topic?: string): boolean {
  return !isTarget && aspect.target.replace(/^#/, '') === topic;
}

function isSearchHashtag({ aspect, posts }: Candidate, scoredPosts: number): boolean {
  return aspect.target.startsWith('#') && posts >= SEARCH_HASHTAG_SHARE * scoredPosts;
}

/** A word that is in every post has no excess. */
function standsOut({ aspect, posts, excess, isTarget }: Candidate, share: number): boolean {
  if (isTarget) return aspect.count > 0;
  const deviation = Math.sqrt(posts * share * (1 - share));
  return aspect.count > 1 && excess > MIN_LEAN * deviation;
}

function sortAspects(
  candidates: Candidate[],
  weigh: (candidate: Candidate) => number,
): RankedAspect[] {
  // A hashtag adds nothing beside the same word, nor a word beside the same target.
  const hashtags = new Set(candidates.map(({ aspect }) => `#${aspect.target}`));
  const targets = new Set(
    candidates.filter(({ isTarget }) => isTarget).map(({ aspect }) => aspect.target),
  );
  return candidates
    .filter(({ aspect }) => !hashtags.has(aspect.target))
    .filter(({ aspect, isTarget }) => isTarget || !targets.has(aspect.target))
    .sort((a, b) => weigh(b) - weigh(a))
    .map(({ aspect }) => aspect);
}
