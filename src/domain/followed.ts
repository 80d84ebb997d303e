import type { PollState } from './ports/store.ts';

/** When a source began to feed a topic. A first poll looks back, so posts may be older than it is. */
export const findFollowedSince = ({ earliest, firstPoll }: PollState): string | undefined =>
  [earliest, firstPoll].filter(Boolean).sort()[0];
