// For channels that take JSON at a secret address. Neither it nor a reply that may echo it is ever quoted.
import { version } from '../../package.json';
import { type Problem, ProblemError } from '../domain/problem.ts';
import type { Setting } from '../settings/define.ts';
import { checkedBy, findSignedUrlFault } from '../settings/values.ts';
import { type NoReplyError, parseRetryAfter, sendRequest } from '../util/http.ts';
import { type Clock, HOUR, iso, LAST_DAY, SECOND } from '../util/time.ts';

/** Standard Webhooks asks for 15 to 30 seconds. */
const TIMEOUT = 20 * SECOND;

/** Teams keeps its signature in the query, so one is allowed. */
export const defineAddress = (doc: string): Setting<string> => ({
  schema: checkedBy(findSignedUrlFault),
  doc,
  secret: true,
});

export interface Destination {
  /** The channel's. */
  name: string;
  url: string | URL;
  clock: Clock;
  /** How an error names the message. */
  what?: 'An alert' | 'A digest';
}

/** Resolves once the service has taken the message, or throws a `ProblemError`. */
export async function postJson(
  { name, url, clock, what = 'An alert' }: Destination,
  body: string,
  headers: Record<string, string> = {},
): Promise<void> {
  const reply = await sendRequest(url, {
    method: 'POST',
    body,
    headers: {
      'content-type': 'application/json',
      'user-agent': `Moodwire/${version}`,
      ...headers,
    },
    timeoutMs: TIMEOUT,
    discardBody: true,
  }).catch((error: NoReplyError) => {
    throw new ProblemError(describeFailure(what, name, error.message));
  });
  if (reply.ok) return;
  if (reply.status === 410) throw new ProblemError(describeGone(name));

  const failure = describeFailure(what, name, `HTTP ${reply.status}`);
  const wait = parseRetryAfter(reply.headers.get('retry-after'), clock());
  if (!wait) throw new ProblemError(failure);
  throw new ProblemError({
    ...failure,
    holdUntil: iso(clock() + Math.min(wait, HOUR)),
    firm: true,
  });
}

const nameSetting = (name: string): string => `ALERT_${name.toUpperCase()}_URL`;

const describeFailure = (what: string, name: string, why: string): Problem => ({
  code: 'alert-undelivered',
  message: `${what} could not be sent to ${name} (${why}).`,
  cure: `Check ${nameSetting(name)}, and try it with \`moodwire doctor --send-test-alert\`. Alerts are retried for a day, and a digest until it is taken.`,
});

const describeGone = (name: string): Problem => ({
  code: 'alert-gone',
  message: `The address for ${name} says that it is gone for good (HTTP 410), so nothing more is sent to it.`,
  cure: `Change or unset ${nameSetting(name)}. If it works again, \`moodwire doctor --send-test-alert\` resumes sending.`,
  holdUntil: iso(LAST_DAY),
  firm: true,
});
