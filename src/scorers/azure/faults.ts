import { z } from 'zod';
import { getMessage, type Problem, ProblemError, quoteService } from '../../domain/problem.ts';
import { parseRetryAfter } from '../../util/http.ts';
import type { Throttled } from '../../util/throttle.ts';
import { DAY } from '../../util/time.ts';
import { wasNeverSent } from '../never-sent.ts';
import { forbidden, quotaUsedUp, wrongEndpoint, wrongIdentity, wrongKey } from './problems.ts';

/** The ways a request fails, by what is to be done next. Only a `lost` one may have been billed. */
export type RequestError =
  /** Send it again, after a pause. */
  | Throttled
  /** Worth another try. */
  | { kind: 'failed'; detail: string; status?: number }
  /** The service may have done the work, so another try might pay twice. */
  | { kind: 'lost'; detail: string }
  /** Something in it is at fault. */
  | { kind: 'invalid' }
  /** No other request would fare better. */
  | { kind: 'denied'; problem: Problem };

export interface RawResponse {
  status: number;
  headers: { get(name: string): string | undefined };
  parsedBody?: unknown;
}

/** Quotas renew monthly, so a longer wait is a mistake. */
const MAX_WAIT = 32 * DAY;

const errorBody = z.object({ error: z.object({ message: z.string() }) });

export function classifyResponse(
  response: RawResponse,
  key: string | undefined,
  now: number,
): RequestError {
  const { status } = response;
  const askedMs = parseRetryAfter(response.headers.get('retry-after'), now);
  const retryAfterMs = askedMs === undefined ? undefined : Math.min(askedMs, MAX_WAIT);
  if (status === 429) return { kind: 'throttled', retryAfterMs };
  if (status === 400 || status === 413) return { kind: 'invalid' };
  if (status === 408 || status >= 500) return { kind: 'failed', detail: `HTTP ${status}`, status };

  // Only the gateway's words are quoted: it has not read the posts, so it cannot echo one.
  const message = errorBody.safeParse(response.parsedBody).data?.error.message ?? '';
  const words = quoteService(message, [key]);
  const detail = words ? `HTTP ${status}: ${words}` : `HTTP ${status}`;
  const denied = (problem: Problem): RequestError => ({ kind: 'denied', problem });
  if (status === 401) return denied(key ? wrongKey(now, detail) : wrongIdentity(now, detail));
  if (status !== 403) return denied(wrongEndpoint(now, `HTTP ${status}`));
  const isQuota = retryAfterMs !== undefined || /call volume quota/i.test(words);
  return denied(isQuota ? quotaUsedUp(now, retryAfterMs) : forbidden(now, detail));
}

/** For a request that got no whole response. */
export function classifyError(error: unknown, key: string | undefined): RequestError {
  if (error instanceof ProblemError) return { kind: 'denied', problem: error.problem };
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return {
    kind: wasNeverSent(code) ? 'failed' : 'lost',
    detail: quoteService(getMessage(error), [key]) || code,
  };
}
