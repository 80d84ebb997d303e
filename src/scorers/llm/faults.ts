// What a failed request means, in each service's way of saying it.
import { z } from 'zod';
import type { Problem } from '../../domain/problem.ts';
import { type HttpReply, parseRetryAfter } from '../../util/http.ts';
import { tryParseJson } from '../../util/json.ts';
import type { Throttled } from '../../util/throttle.ts';
import { DAY } from '../../util/time.ts';
import { findRefusedParameter, type Parameter } from './dialect.ts';
import { noCredit, notFound, unauthorized } from './problems.ts';

/** The faults that one of the posts may have caused. */
export type BatchFault =
  | { kind: 'filtered' }
  | { kind: 'unusable' | 'too-long'; reason: string }
  | { kind: 'failed' | 'timed-out'; detail: string };

export type Fault =
  | BatchFault
  | Throttled
  | { kind: 'denied'; problem: Problem }
  | { kind: 'refused-parameter'; parameter: Parameter };

const TOO_LONG: BatchFault = {
  kind: 'too-long',
  reason: "The text does not fit the language model's context window.",
};

const optionalText = z.string().catch('');
const ErrorFields = z.object({
  code: optionalText,
  type: optionalText,
  param: optionalText,
  message: optionalText,
});
const ErrorBody = z
  .union([z.object({ error: ErrorFields }).transform(({ error }) => error), ErrorFields])
  .catch({ code: '', type: '', param: '', message: '' });

/** A service's words may quote a post or a key, so only these codes are ever repeated. */
const SAFE_CODE =
  /^(DeploymentNotFound|AuthenticationTypeDisabled|model_not_found|invalid_api_key|insufficient_quota|credit_balance_exhausted|server_is_overloaded)$/;

export function readFault(reply: HttpReply, now: number, signsIn: boolean): Fault {
  const { status } = reply;
  const { code, type, param, message } = ErrorBody.parse(tryParseJson(reply.text()));
  const detail = SAFE_CODE.test(code) ? `HTTP ${status}, ${code}` : `HTTP ${status}`;
  const deny = (problem: Problem): Fault => ({ kind: 'denied', problem });

  // OpenAI answers an empty account with 429 too, and no wait mends that.
  if (status === 402 || [type, code].includes('insufficient_quota'))
    return deny(noCredit(now, detail));
  if (status === 429) return { kind: 'throttled', retryAfterMs: readWait(reply.headers, now) };
  if (status === 401 || status === 403) return deny(unauthorized(now, detail, signsIn));
  if (status < 400 || status === 404 || status === 405) return deny(notFound(now, detail));
  if (code === 'content_filter') return { kind: 'filtered' };
  if (status === 413 || /context[_ ](size|length|window)/i.test(`${code} ${type} ${message}`))
    return TOO_LONG;
  if (status >= 500 || status === 408) return { kind: 'failed', detail };

  const parameter = findRefusedParameter(param, message);
  if (parameter) return { kind: 'refused-parameter', parameter };
  return { kind: 'unusable', reason: `The language model rejected the request (${detail}).` };
}

function readWait(headers: Headers, now: number): number | undefined {
  const milliseconds = Number(headers.get('retry-after-ms'));
  const wait = milliseconds > 0 ? milliseconds : parseRetryAfter(headers.get('retry-after'), now);
  return wait && Math.min(wait, DAY);
}
