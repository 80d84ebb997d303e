import type { Problem } from '../../domain/problem.ts';
import { DAY, HOUR, iso, MINUTE, SECOND } from '../../util/time.ts';

// The length of X's rate-limit window, and a fair time for someone to mend a key or buy credit.
const PAUSE = 15 * MINUTE;

const CHECK_ADDRESS =
  'The next poll tries again. If this lasts, check the network and TWITTER_API_URL.';

export function rateLimited(reset: number | undefined, now: number): Problem {
  // Neither a clock that is off nor a wild header may cancel the hold, or make it last for ever.
  const until = iso(reset ? Math.min(Math.max(reset, now + SECOND), now + DAY) : now + PAUSE);
  return {
    code: 'twitter-rate-limit',
    message: `X's rate limit is used up until ${until}.`,
    cure: 'Reading resumes then. If this happens often, poll less often with POLL_SCHEDULE.',
    deferred: true,
    holdUntil: until,
    firm: reset !== undefined,
  };
}

export const usageCapped = (said: string, now: number): Problem => ({
  code: 'twitter-usage-cap',
  needsAction: true,
  message: `The X account has reached its usage cap (${said}).`,
  cure: 'Check its usage at console.x.com, or wait for the cap to reset. A lower TWITTER_DAILY_POSTS makes it last.',
  holdUntil: iso(now + HOUR),
});

export const noCredits = (said: string, now: number): Problem => ({
  code: 'twitter-no-credits',
  needsAction: true,
  message: `The X account has no credit left, or has reached its spending limit (${said}).`,
  cure: 'Buy credit, or raise the spending limit, at console.x.com. TWITTER_DAILY_POSTS sets how fast it is spent.',
  holdUntil: iso(now + PAUSE),
});

export const unauthorized = (said: string, settings: string, now: number): Problem => ({
  code: 'twitter-unauthorized',
  needsAction: true,
  message: `X did not accept the credentials (${said}).`,
  cure: `Check ${settings} against the app at console.x.com.`,
  holdUntil: iso(now + PAUSE),
});

export const forbidden = (said: string, settings: string, now: number): Problem => ({
  code: 'twitter-forbidden',
  needsAction: true,
  message: `X does not let this app search (${said}).`,
  cure: `Give the app access to API v2 at console.x.com, or take ${settings} from an app that has it.`,
  holdUntil: iso(now + PAUSE),
});

export const badQuery = (message: string): Problem => ({
  code: 'twitter-bad-query',
  kind: 'query',
  needsAction: true,
  message,
  cure: `Correct TWITTER_QUERY and TWITTER_LANGUAGE, or this topic's "twitter" and "language" in the topics file.`,
});

export const badRange = (said: string): Problem => ({
  code: 'twitter-bad-range',
  message: `X refused the range of ids that was asked for (${said}).`,
  cure: "Check this machine's clock, from which the ids are made.",
});

export const badRequest = (said: string): Problem => ({
  code: 'twitter-bad-request',
  message: `X refused the search (${said}).`,
  cure: 'Check TWITTER_API_URL. If it is right, X may have changed its API: please report this as a bug.',
});

export const unavailable = (said: string): Problem => ({
  code: 'twitter-unavailable',
  message: `X did not answer with search results (${said}).`,
  cure: CHECK_ADDRESS,
});

export const unreachable = (why: string): Problem => ({
  code: 'twitter-unreachable',
  message: `No complete answer came from X (${why}).`,
  cure: CHECK_ADDRESS,
});

export const EMPTY_PAGES: Problem = {
  code: 'twitter-empty-pages',
  message: 'X kept sending empty pages that promised more, so a range is left for later.',
  cure: 'The next poll tries again. If this lasts, simplify TWITTER_QUERY or the query in the topics file.',
};

export const REPEATED_PAGE: Problem = {
  code: 'twitter-repeated-page',
  message:
    'X sent posts that it had sent before, or that were not asked for, so reading stopped to spare the budget.',
  cure: 'It is tried again, less and less often. If this lasts, check that no cache stands behind TWITTER_API_URL.',
};

export const BAD_CURSOR: Problem = {
  code: 'twitter-bad-cursor',
  message: "This topic's saved cursor is damaged, or was written by a newer Moodwire.",
  cure: 'Upgrade Moodwire, or start the topic over by deleting its row from the table `state` (partition `cursor`).',
};
