// How many of each slot's posts are about the topic, where a scorer judged only some of them.
import { findWilsonInterval } from '../../domain/estimate.ts';
import { SLOT } from '../../domain/rollup.ts';
import { DAY, HOUR } from '../../util/time.ts';

/** The posts of a slot that a scorer judged for relevance, and those of them that were relevant. */
export interface Judged {
  judged: number;
  relevant: number;
}

export interface RelevantVolume {
  counts: Float64Array;
  /** As few as there may be, given how small the sample is. */
  atLeast: Float64Array;
}

/** A large sample steadies the estimate, and a close one bounds it. Each reaches so many slots either way. */
const LARGE = { posts: 60, reach: (3 * HOUR) / SLOT };
const CLOSE = { posts: 10, reach: HOUR / SLOT };

/** The first hours may be unusual, so the time before them is scaled as if this many more had been wholly relevant. */
const PRIOR_HOURS = 3;

/**
 * `all` counts every post. Unjudged times are scaled too, or a change of scorer would look like a change of volume.
 * Nothing if no post was irrelevant, or if the scorer has not judged that for a day of its work.
 */
export function estimateRelevantVolume(
  all: Float64Array,
  slots: readonly Judged[],
  lastScored: number,
): RelevantVolume | undefined {
  const first = slots.findIndex(({ judged }) => judged > 0);
  const last = slots.findLastIndex(({ judged }) => judged > 0);
  if (slots.every(({ judged, relevant }) => judged === relevant)) return undefined;
  if (lastScored - last > DAY / SLOT) return undefined;

  // By hours and not by posts, so that one flood does not set what is usual.
  const shares = listHourlyShares(slots);
  const sum = shares.reduce((total, share) => total + share, 0);
  const usual = sum / shares.length;
  const earlier = (sum + PRIOR_HOURS) / (shares.length + PRIOR_HOURS);

  const volume = { counts: all.slice(), atLeast: all.slice() };
  for (const [at, { judged, relevant }] of slots.entries()) {
    const unjudged = Math.max(0, (all[at] as number) - judged);
    let [share, least] = [earlier, usual];
    if (at >= first && unjudged > 0) {
      const large = sumJudged(findNearby(slots, at, LARGE).map((near) => slots[near] as Judged));
      share = (large.relevant + usual) / (large.judged + 1);
      least = Math.min(share, boundShare(all, slots, at) ?? usual);
    }
    volume.counts[at] = relevant + unjudged * share;
    volume.atLeast[at] = relevant + unjudged * least;
  }
  return volume;
}

/** The low end of the interval of a slot's relevant share. Nothing if no post near it was judged. */
function boundShare(all: Float64Array, slots: readonly Judged[], at: number): number | undefined {
  const sample = sumJudged(
    findNearby(slots, at, CLOSE).map((near) => {
      const { judged, relevant } = slots[near] as Judged;
      // A quieter slot vouches only for as many posts as it had. The rest may be a flood about something else.
      const vouched = Math.min(1, (all[near] || judged) / (all[at] as number));
      return { judged, relevant: relevant * vouched };
    }),
  );
  if (sample.judged === 0) return undefined;
  return findWilsonInterval(sample.relevant / sample.judged, sample.judged).low;
}

/** The nearest slots with judged posts, until they hold enough. */
function findNearby(slots: readonly Judged[], at: number, wanted: typeof CLOSE): number[] {
  const nearby: number[] = [];
  let posts = 0;
  for (let distance = 0; distance <= wanted.reach && posts < wanted.posts; distance++) {
    for (const near of distance === 0 ? [at] : [at - distance, at + distance]) {
      const judged = slots[near]?.judged ?? 0;
      if (judged > 0) nearby.push(near);
      posts += judged;
    }
  }
  return nearby;
}

function listHourlyShares(slots: readonly Judged[]): number[] {
  const size = HOUR / SLOT;
  const hours = Array.from({ length: Math.ceil(slots.length / size) }, (_, hour) =>
    sumJudged(slots.slice(hour * size, (hour + 1) * size)),
  );
  return hours.filter(({ judged }) => judged > 0).map(({ judged, relevant }) => relevant / judged);
}

const sumJudged = (slots: readonly Judged[]): Judged => ({
  judged: slots.reduce((total, { judged }) => total + judged, 0),
  relevant: slots.reduce((total, { relevant }) => total + relevant, 0),
});
