import { z } from 'zod';
import { ProblemError, quoteService } from '../../domain/problem.ts';
import { parseRetryAfter } from '../../util/http.ts';
import { tryParseJson } from '../../util/json.ts';
import { orNothing } from '../../util/schema.ts';
import { SEARCH_WINDOW } from './horizon.ts';
import { getIdTime } from './ids.ts';
import * as problems from './problems.ts';
import { parseRateLimitReset, type Reply } from './reply.ts';
import type { TwitterApiSettings } from './settings.ts';

/** Asking again at once may well work. */
export class TransientError extends ProblemError {}

/** X may have served a page, and billed for it, that did not arrive whole. */
export class ReplyLostError extends TransientError {}

/** X wants its other vocabulary. */
export class FieldsRefusedError extends ProblemError {}

/** X will not search these ids, most likely for their age. `limit` is the oldest time that it seems to accept. */
export class RangeRefusedError extends ProblemError {
  constructor(
    quoted: string,
    readonly limit: number | undefined,
  ) {
    super(problems.badRange(quoted));
  }
}

const optionalText = orNothing(z.string());
const apiError = z.object({
  type: optionalText,
  title: optionalText,
  detail: optionalText,
  message: optionalText,
  parameters: orNothing(z.record(z.string(), z.unknown())),
});
const errorBody = apiError.extend({ errors: z.array(apiError).catch([]) });

/** Tells apart the ways in which a reply can fail to be a page of results. */
export function classifyRefusal(
  reply: Reply,
  credentials: TwitterApiSettings['credentials'],
  now: number,
): ProblemError {
  const { status } = reply;
  const { form, kind, detail, blamed } = parseErrorBody(reply);
  const quoted = quoteRefusal(reply, credentials);
  const settings =
    'bearerToken' in credentials
      ? 'TWITTER_BEARER_TOKEN'
      : 'TWITTER_API_KEY, TWITTER_API_SECRET, TWITTER_ACCESS_TOKEN and TWITTER_ACCESS_SECRET';

  // The usage cap is a 429 too, so the body is asked before the status.
  if (/usage-?cap/i.test(kind)) return new ProblemError(problems.usageCapped(quoted, now));
  if (isAboutMoney(reply)) return new ProblemError(problems.noCredits(quoted, now));
  if (status === 429) return new ProblemError(problems.rateLimited(findRetryTime(reply, now), now));
  if (status === 401) return new ProblemError(problems.unauthorized(quoted, settings, now));
  // Neither a web page nor whole JSON, so it may be what is left of a page of posts.
  if (status < 300 && form === 'text') return new ReplyLostError(problems.unavailable(quoted));
  // A web page comes from something in front of the API, and says nothing about the app or the request.
  if (status < 400 || status >= 500 || status === 408 || form === 'html') {
    return new TransientError(problems.unavailable(quoted));
  }
  if (status === 403) return new ProblemError(problems.forbidden(quoted, settings, now));
  if (status === 400) {
    // In this order, because a complaint about an unknown parameter lists all the known ones.
    if (/\b(tweet|post)\.fields\b/.test(blamed))
      return new FieldsRefusedError(problems.badRequest(quoted));
    if (/\b(since|until)_id\b/.test(blamed))
      return new RangeRefusedError(quoted, findOldestAccepted(detail, reply));
    if (form === 'json')
      return new ProblemError(problems.badQuery(`X refused the query (${quoted}).`));
  }
  return form === 'json'
    ? new ProblemError(problems.badRequest(quoted))
    : new TransientError(problems.unavailable(quoted));
}

export function quoteRefusal(reply: Reply, credentials: TwitterApiSettings['credentials']): string {
  const { detail } = parseErrorBody(reply);
  const words = detail ? `${reply.status}: ${detail}` : String(reply.status);
  return quoteService(words, Object.values(credentials));
}

/** The account is out of credit, or has reached its spending limit, which X reports as a 403. */
export const isAboutMoney = (reply: Reply): boolean =>
  reply.status === 402 || /credits|spend[- ]?cap/i.test(parseErrorBody(reply).kind);

interface ErrorDetails {
  form: 'json' | 'html' | 'text';
  /** The problem's type and title. */
  kind: string;
  detail: string;
  /** The parameters at fault or, if none is named, words that may mention them. */
  blamed: string;
}

function parseErrorBody(reply: Reply): ErrorDetails {
  const { data: body } = errorBody.safeParse(tryParseJson(reply.body));
  if (body) {
    const all = [...body.errors, body];
    const [detail = ''] = all.flatMap((one) => one.message ?? one.detail ?? one.title ?? []);
    const kind = all.flatMap((one) => [one.type, one.title]).join(' ');
    const parameters = all.flatMap((one) => Object.keys(one.parameters ?? {}));
    return { form: 'json', kind, detail, blamed: parameters.join(' ') || detail };
  }
  if (/^\s*</.test(reply.body)) return { form: 'html', kind: '', detail: 'a web page', blamed: '' };
  // Broken JSON may be a broken page of posts, whose text must stay out of messages.
  const mayHoldPosts = reply.status < 400 || /^\s*[{[]/.test(reply.body);
  const detail = mayHoldPosts ? 'an unreadable body' : reply.body;
  return { form: 'text', kind: detail, detail, blamed: detail };
}

function findRetryTime(reply: Reply, now: number): number | undefined {
  const waitMs = parseRetryAfter(reply.headers['retry-after'], now);
  return parseRateLimitReset(reply) ?? (waitMs ? now + waitMs : undefined);
}

// Only the wording for `since_id` is known. For any other, X's own clock is the next best guide.
function findOldestAccepted(detail: string, { headers }: Reply): number | undefined {
  const id = /larger than (\d{1,19})\b/.exec(detail)?.[1];
  if (id) return getIdTime(BigInt(id));
  const time = /created after (\d{4}-[\d-]+T[\d:.]+Z)/.exec(detail)?.[1];
  const statedLimit = Date.parse(time ?? '');
  if (statedLimit) return statedLimit;
  const limitByClock = Date.parse(headers.date ?? '') - SEARCH_WINDOW;
  return limitByClock || undefined;
}
