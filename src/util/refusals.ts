/** Refusals of up to this share of the requests are put down to chance. */
const STRAY_SHARE = 0.04;
/** With 2% refused by chance, an excess this large comes about once in 20,000 requests. */
const MAX_EXCESS = 4;
/** A needless pause costs a second's requests, so the slower the pace, the less proof it needs. */
const EXCESS_PER_RATE = 0.2;

export interface Refusals {
  noteRequest(): void;
  /** Says whether refusals now come too thickly to be strays. */
  noteRefusal(requestsPerSecond: number): boolean;
}

/**
 * Tells a rate limit from the stray refusals of a busy service. It sums the refusals beyond those that chance explains
 * (a CUSUM test), so a limit that is far exceeded shows within a few requests, and one just exceeded in time.
 */
export function watchRefusals(): Refusals {
  let excess = 0;
  return {
    noteRequest() {
      excess = Math.max(0, excess - STRAY_SHARE);
    },
    noteRefusal(requestsPerSecond) {
      excess += 1;
      return excess > Math.min(MAX_EXCESS, EXCESS_PER_RATE * requestsPerSecond);
    },
  };
}
