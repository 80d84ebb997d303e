import { Failure } from '../pipeline/problem.ts';
import type { Source } from '../pipeline/source.ts';
import type { BlockedFeed } from '../settings/types.ts';

/** Leaves the topic's cursor where it is, and reports the problem at every poll. */
export const blockedSource = ({ name, topic, problem }: BlockedFeed): Source => ({
  name,
  topic,
  account: '',
  read() {
    throw new Failure(problem);
  },
});
