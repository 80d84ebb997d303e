import { createHmac } from 'node:crypto';
import { z } from 'zod';
import { fingerprint } from '../util/fingerprint.ts';
import { SECOND } from '../util/time.ts';
import { defineChannel } from './define.ts';
import { defineAddress, postJson } from './post-json.ts';

const signingSecret = z
  .string()
  .regex(
    /^(whsec_)?[A-Za-z0-9+/]{16,}={0,2}$/,
    'not a signing secret. Use whsec_ and the output of `openssl rand -base64 32`.',
  )
  .transform((text) => Buffer.from(text.replace('whsec_', ''), 'base64'));

export const webhook = defineChannel({
  name: 'webhook',
  label: 'Webhook',
  order: 4,
  settings: {
    ALERT_WEBHOOK_URL: defineAddress(
      'Gets `{ "type": "alert.spike", "timestamp": "…", "data": … }`, with the alert as in `/api/alerts`',
    ),
    ALERT_WEBHOOK_SECRET: {
      schema: signingSecret,
      doc: 'Signs that per [Standard Webhooks](https://www.standardwebhooks.com): `whsec_` and the output of `openssl rand -base64 32`',
      secret: true,
    },
  },
  enabledBy: 'ALERT_WEBHOOK_URL',
  configure: ({ ALERT_WEBHOOK_URL: url = '', ALERT_WEBHOOK_SECRET: secret }) => ({ url, secret }),
  create: ({ url, secret }, { clock }) => ({
    account: fingerprint(url),
    send(alert) {
      const body = JSON.stringify({
        type: `alert.${alert.kind}`,
        timestamp: alert.at,
        data: alert,
      });
      return postJson({ name: 'webhook', url, clock }, body, sign(alert.id, body, secret, clock()));
    },
    sendDigest(digest) {
      const body = JSON.stringify({ type: 'digest', timestamp: digest.to, data: digest });
      const headers = sign(digest.id, body, secret, clock());
      return postJson({ name: 'webhook', url, clock, what: 'A digest' }, body, headers);
    },
  }),
});

/** Per Standard Webhooks. The time is this attempt's, and the id is the message's at every attempt. */
function sign(
  id: string,
  body: string,
  secret: Buffer | undefined,
  now: number,
): Record<string, string> {
  const timestamp = String(Math.floor(now / SECOND));
  const headers = { 'webhook-id': id, 'webhook-timestamp': timestamp };
  if (!secret) return headers;
  const signature = createHmac('sha256', secret)
    .update(`${id}.${timestamp}.${body}`)
    .digest('base64');
  return { ...headers, 'webhook-signature': `v1,${signature}` };
}
