import { SLOT } from '../../domain/rollup.ts';
import { HOUR } from '../../util/time.ts';
import { SLOTS_A_DAY } from './baseline.ts';

export const BASELINE = 7 * SLOTS_A_DAY;

/** With fewer, the usual share is itself a guess. */
const MIN_BASELINE_POSTS = 100;

/**
 * Two changes to look for, as the odds of a negative post multiplied, and the evidence (a log-likelihood ratio) that
 * each needs. A sharp turn is worth knowing of within the hour; a slide shows only at volume, and can afford more proof.
 */
const SHARP_TURN = { odds: 5, needs: 8.2 };
const SLIDE = { odds: 2, needs: 12 };

export interface NegativeCount {
  /** An author or a text that repeats counts once. */
  distinctPosts: number;
  negative: number;
}

export interface NegativeShift extends NegativeCount {
  /** How many slots ago it most likely began. */
  slots: number;
  usualShare: number;
  /** The share that an ordinary hour can reach by other means than chance. */
  thresholdShare: number;
  /** 1 is just enough for an alert. */
  strength: number;
}

/** The strongest sign, in the day before `end` and from `earliest` on, that more posts are negative than chance allows: a CUSUM test. */
export function measureNegativeShift(
  slots: readonly NegativeCount[],
  end: number,
  earliest = 0,
): NegativeShift | undefined {
  const history = slots.slice(Math.max(0, end - BASELINE), end);
  const all = sumSlots(history);
  const drift = measureDrift(history);
  const recent = { distinctPosts: 0, negative: 0 };
  let best: NegativeShift | undefined;
  for (const [back, { distinctPosts, negative }] of history
    .slice(-SLOTS_A_DAY)
    .reverse()
    .entries()) {
    recent.distinctPosts += distinctPosts;
    recent.negative += negative;
    const before = all.distinctPosts - recent.distinctPosts;
    if (end - back <= earliest || before < Math.max(MIN_BASELINE_POSTS, recent.distinctPosts))
      break;

    const usualShare = (all.negative - recent.negative + 1) / (before + 2);
    const thresholdShare = Math.min(
      0.99,
      usualShare + Math.sqrt((usualShare * (1 - usualShare)) / before) + drift,
    );
    const strength = measureStrength(recent, thresholdShare);
    if (!best || strength > best.strength)
      best = { ...recent, slots: back + 1, usualShare, thresholdShare, strength };
  }
  return best;
}

export function measureStrength(count: NegativeCount, thresholdShare: number): number {
  return Math.max(
    ...[SHARP_TURN, SLIDE].map(
      ({ odds, needs }) => measureEvidence(count, thresholdShare, odds) / needs,
    ),
  );
}

export const measureSharpEvidence = (count: NegativeCount, thresholdShare: number): number =>
  measureEvidence(count, thresholdShare, SHARP_TURN.odds);

const measureEvidence = (
  { distinctPosts, negative }: NegativeCount,
  share: number,
  odds: number,
): number => negative * Math.log(odds) - distinctPosts * Math.log(1 - share + share * odds);

export const escalationShare = (share: number): number => share + 0.25;

export const sumSlots = (slots: readonly NegativeCount[]): NegativeCount => ({
  distinctPosts: slots.reduce((total, { distinctPosts }) => total + distinctPosts, 0),
  negative: slots.reduce((total, { negative }) => total + negative, 0),
});

/** A real mood wanders. This is twice the deviation between hours that chance does not explain. */
function measureDrift(history: readonly NegativeCount[]): number {
  const size = HOUR / SLOT;
  const hours = Array.from({ length: history.length / size }, (_, hour) =>
    sumSlots(history.slice(hour * size, (hour + 1) * size)),
  );
  const busy = hours.filter(({ distinctPosts }) => distinctPosts >= 20);
  if (busy.length < 6) return 0;

  // Medians, so that last week's incident does not raise the threshold. That of a squared normal is 0.455.
  const median = (values: number[]): number =>
    values.sort((a, b) => a - b)[Math.floor(values.length / 2)] ?? 0;
  const share = median(busy.map(({ distinctPosts, negative }) => negative / distinctPosts));
  const variance =
    median(busy.map(({ distinctPosts, negative }) => (negative / distinctPosts - share) ** 2)) /
    0.455;
  const byChance = (share * (1 - share)) / median(busy.map(({ distinctPosts }) => distinctPosts));
  // Two standard errors of that estimate are put down to chance too.
  return 2 * Math.sqrt(Math.max(0, variance - byChance * (1 + 4.7 / Math.sqrt(busy.length))));
}
