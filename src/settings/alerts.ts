import { z } from 'zod';
import { type Reader, unresolvedProblem } from './reader.ts';
import type { Topic } from './topic.ts';
import type { AlertSettings, ChannelSettings, Place } from './types.ts';
import { checkedBy, serviceUrl, signedUrlFault } from './values.ts';

const CHANNELS = {
  slack: 'ALERT_SLACK_URL',
  teams: 'ALERT_TEAMS_URL',
  discord: 'ALERT_DISCORD_URL',
  webhook: 'ALERT_WEBHOOK_URL',
};
const SECRET = 'ALERT_WEBHOOK_SECRET';

// Teams keeps its signature in the query.
const hookUrl = checkedBy(signedUrlFault);

const signingSecret = z
  .string()
  .regex(
    /^(whsec_)?[A-Za-z0-9+/]{16,}={0,2}$/,
    'not a signing secret. Use whsec_ and the output of `openssl rand -base64 32`.',
  )
  .transform((text) => Buffer.from(text.replace('whsec_', ''), 'base64'));

export function readAlerts(
  read: Reader,
  topics: readonly Topic[],
  { host, port = 7071 }: Place,
): AlertSettings {
  const channels = Object.entries(CHANNELS).flatMap(([key, setting]): ChannelSettings[] => {
    const name = key as ChannelSettings['name'];
    // The app must load all the same, and go on polling.
    const unresolved =
      host === 'functions' ? read.unresolved(setting, ...(name === 'webhook' ? [SECRET] : [])) : [];
    if (unresolved.length > 0) return [{ name, problem: unresolvedProblem(unresolved) }];
    const url = read.parse(setting, hookUrl);
    return url
      ? [{ name, url, secret: name === 'webhook' ? read.parse(SECRET, signingSecret) : undefined }]
      : [];
  });

  const site = read.text('WEBSITE_HOSTNAME');
  const own = site
    ? `${site.startsWith('localhost') ? 'http' : 'https'}://${site}`
    : `http://127.0.0.1:${port}`;
  return {
    channels,
    topics: new Map(topics.flatMap(({ name, alerts }) => (alerts ? [[name, alerts]] : []))),
    dashboard: read.parse('MOODWIRE_URL', serviceUrl) ?? own,
  };
}
