import type { Source } from '../domain/ports/source.ts';
import { ProblemError } from '../domain/problem.ts';
import type { BlockedFeed } from '../settings/types.ts';

/** Leaves the topic's cursor where it is, and reports the problem at every poll. */
export const blockedSource = ({ name, topic, problem }: BlockedFeed): Source => ({
  name,
  topic,
  account: '',
  read() {
    throw new ProblemError(problem);
  },
});
