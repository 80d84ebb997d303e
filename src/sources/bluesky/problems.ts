import { ProblemError } from '../../domain/problem.ts';
import { parseRetryAfter } from '../../util/http.ts';
import { HOUR, iso, MINUTE, SECOND } from '../../util/time.ts';

export const streamFailed = (url: string, why: string): ProblemError =>
  new ProblemError({
    code: 'bluesky-unavailable',
    message: `Bluesky's stream at ${new URL(url).host} failed (${why}).`,
    cure: 'The next poll goes on from the same place. If this lasts, check the network, the clock and BLUESKY_JETSTREAM_URL.',
  });

export const lookupFailed = (url: string, why: string): ProblemError =>
  new ProblemError({
    code: 'bluesky-lookup-failed',
    message: `Posts could not be looked up at ${new URL(url).host} (${why}).`,
    cure: 'They are tried again, and none is stored or removed unchecked. If this lasts, check the network and BLUESKY_API_URL.',
  });

export const stillBehind = (reached: number): ProblemError =>
  new ProblemError({
    code: 'bluesky-behind',
    message: `The poll's time ran out with Bluesky's stream replayed up to ${iso(reached)}.`,
    cure: 'The next poll goes on from there. If it never catches up, the connection is too slow.',
    deferred: true,
  });

export function rateLimited(headers: Headers, now: number): ProblemError {
  const untilReset = Number(headers.get('ratelimit-reset')) * SECOND - now;
  const wait =
    parseRetryAfter(headers.get('retry-after'), now) ?? (untilReset > 0 ? untilReset : 5 * MINUTE);
  const holdUntil = iso(now + Math.min(wait, HOUR));
  return new ProblemError({
    code: 'bluesky-rate-limit',
    message: `Bluesky's rate limit is used up until ${holdUntil}.`,
    cure: 'Reading resumes then. If this happens often, follow rarer keywords.',
    deferred: true,
    holdUntil,
    firm: true,
  });
}
