// Stand-ins for parts whose secrets are not to be had yet. Each reports the problem whenever it is used.
import type { Channel } from '../channels/define.ts';
import type { Scorer } from '../domain/ports/scorer.ts';
import type { Source } from '../domain/ports/source.ts';
import { type Problem, ProblemError } from '../domain/problem.ts';
import type { Subscription } from '../settings/types.ts';

/** Leaves the topic's cursor where it is. */
export const createBlockedSource = ({ source, topic }: Subscription, problem: Problem): Source => ({
  name: source,
  topic,
  account: '',
  read() {
    throw new ProblemError(problem);
  },
});

/** Leaves every post waiting. */
export const createBlockedScorer = (name: string, problem: Problem): Scorer => ({
  name,
  account: '',
  score: async (texts) => ({
    outcomes: texts.map(() => ({ status: 'unscored', retry: 'later', reason: problem.message })),
    billed: 0,
    problem,
  }),
});

export const createBlockedChannel = (name: string, problem: Problem): Channel => ({
  name,
  account: '',
  sendDigest: () => Promise.reject(new ProblemError(problem)),
  send: () => Promise.reject(new ProblemError(problem)),
});
