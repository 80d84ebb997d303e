import { createHmac } from 'node:crypto';
import { version } from '../../package.json';
import { type Problem, ProblemError } from '../domain/problem.ts';
import type { AlertView } from '../queries/alerts.ts';
import type { ChannelSettings } from '../settings/types.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { type NoReplyError, parseRetryAfter, sendRequest } from '../util/http.ts';
import { type Clock, HOUR, iso, LAST_DAY, SECOND } from '../util/time.ts';
import { discord, slack, teams } from './formats.ts';

/** Standard Webhooks asks for 15 to 30 seconds. */
const TIMEOUT = 20 * SECOND;

export interface Channel {
  name: string;
  account: string;
  /** Resolves once the service has taken the alert, or throws a `ProblemError`. */
  send(alert: AlertView): Promise<void>;
}

const webhook = (alert: AlertView): object => ({
  type: `alert.${alert.kind}`,
  timestamp: alert.at,
  data: alert,
});

export function channelFor(settings: ChannelSettings, clock: Clock): Channel {
  const { name } = settings;
  const setting = `ALERT_${name.toUpperCase()}_URL`;
  // The address is a secret, so neither it nor a reply that may echo it is ever quoted.
  const failure = (why: string, more?: Partial<Problem>): ProblemError =>
    new ProblemError({
      code: 'alert-undelivered',
      message: `An alert could not be sent to ${name} (${why}).`,
      cure: `Check ${setting}, and try it with \`moodwire doctor --send-test-alert\`. Alerts are retried for a day.`,
      ...more,
    });

  const gone: Problem = {
    code: 'alert-gone',
    message: `The address for ${name} says that it is gone for good (HTTP 410), so nothing more is sent to it.`,
    cure: `Change or unset ${setting}. If it works again, \`moodwire doctor --send-test-alert\` resumes sending.`,
    holdUntil: iso(LAST_DAY),
    firm: true,
  };

  async function send(alert: AlertView): Promise<void> {
    if ('problem' in settings) throw new ProblemError(settings.problem);
    const url = new URL(settings.url);
    // Otherwise Discord answers before it knows.
    if (name === 'discord') url.searchParams.set('wait', 'true');
    const body = JSON.stringify({ slack, teams, discord, webhook }[name](alert));
    const headers = {
      'content-type': 'application/json',
      'user-agent':
        name === 'discord'
          ? `DiscordBot (${new URL(alert.link).origin}, ${version})`
          : `Moodwire/${version}`,
      ...(name === 'webhook' && signed(alert.id, body, settings.secret, clock())),
    };

    const response = await sendRequest(url, {
      method: 'POST',
      body,
      headers,
      timeoutMs: TIMEOUT,
      discardBody: true,
    }).catch((error: NoReplyError) => Promise.reject(failure(error.message)));
    if (response.ok) return;
    if (response.status === 410) throw new ProblemError(gone);
    const retryAfter = parseRetryAfter(response.headers.get('retry-after'), clock());
    const wait = Math.min(retryAfter ?? 0, HOUR);
    throw failure(
      `HTTP ${response.status}`,
      wait > 0 ? { holdUntil: iso(clock() + wait), firm: true } : {},
    );
  }

  return {
    name: `alert-${name}`,
    account: fingerprint('url' in settings ? settings.url : ''),
    send,
  };
}

/** Per Standard Webhooks. The time is this attempt's, and the id is the alert's at every attempt. */
function signed(
  id: string,
  body: string,
  secret: Buffer | undefined,
  now: number,
): Record<string, string> {
  const timestamp = String(Math.floor(now / SECOND));
  const signature =
    secret && createHmac('sha256', secret).update(`${id}.${timestamp}.${body}`).digest('base64');
  return {
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    ...(signature && { 'webhook-signature': `v1,${signature}` }),
  };
}
