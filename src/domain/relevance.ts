// From a sample of all the posts to a sample of those that are about the topic.
import { groupIntoStrata, type Period, type Sample, sumSamples } from './sample.ts';

/**
 * Takes the irrelevant posts out of one topic's periods from one source. Of the posts that nobody judged, it takes
 * the share that the period's sample shows, or the sample that it borrows, or else that of all the periods.
 */
export function dropIrrelevant<T extends Period>(periods: readonly T[]): T[] {
  const overall = measureRelevantShare(periods) ?? 1;
  if (overall === 1) return [...periods];
  return groupIntoStrata(periods).flatMap((stratum) => {
    const share = measureRelevantShare(stratum) ?? overall;
    return stratum.map((period) => ({ ...period, sample: scale(period.sample, share) }));
  });
}

/** Each period counts by the size of its sample, so that one post cannot speak for a busy hour. */
function measureRelevantShare(periods: readonly Period[]): number | undefined {
  let [size, irrelevant] = [0, 0];
  for (const { sample } of periods) {
    if (sample.scored === 0) continue;
    size += sample.scored;
    irrelevant += (sample.scored * sample.irrelevant) / sample.covered;
  }
  return size > 0 ? Math.max(0, 1 - irrelevant / size) : undefined;
}

function scale(sample: Sample, relevantShare: number): Sample {
  const scored = sample.scored - sample.scoredIrrelevant;
  const unjudged = sample.covered - sample.scored;
  const dropped = (unjudged + sample.uncovered) * (1 - relevantShare);
  const covered = scored + unjudged * relevantShare;
  const uncovered = sample.uncovered * relevantShare;
  const volume = {
    total: Math.max(0, sample.total - sample.scoredIrrelevant - dropped),
    dropped: sample.dropped + dropped,
    rough: sample.rough,
  };
  if (scored === 0) return sumSamples([{ ...volume, uncovered: covered + uncovered }]);

  const growth = covered / (sample.covered - sample.irrelevant);
  return {
    ...sample,
    ...volume,
    scored,
    covered,
    uncovered,
    negative: sample.negative * growth,
    positive: sample.positive * growth,
    squaredWeights: sample.squaredWeights * (scored / sample.scored) * growth ** 2,
    irrelevant: 0,
    scoredIrrelevant: 0,
  };
}
