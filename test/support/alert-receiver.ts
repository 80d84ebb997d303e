import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';

export const WEBHOOK_SECRET = `whsec_${Buffer.from('a secret for the test receiver').toString('base64')}`;

const objectsIn = (value) =>
  typeof value === 'object' && value ? [value, ...Object.values(value).flatMap(objectsIn)] : [];

/** Each service's limits. `ok` is its status for a message that it takes. */
const SERVICES = {
  slack: {
    ok: 200,
    takes: ({ body }) =>
      body.text &&
      body.blocks.length <= 50 &&
      objectsIn(body.blocks).every(
        ({ text }) => typeof text !== 'string' || (text && text.length <= 3000),
      ),
  },
  teams: {
    ok: 202,
    takes: ({ raw, body }) =>
      Buffer.byteLength(raw) < 28_000 &&
      body.type === 'message' &&
      body.attachments[0].content.type === 'AdaptiveCard' &&
      body.attachments[0].content.version === '1.4',
  },
  discord: {
    ok: 200,
    takes: ({ body, headers }) =>
      /^DiscordBot \(\S+, \S+\)/.test(headers['user-agent']) &&
      body.content.length <= 2000 &&
      body.embeds.every(({ url }) => !url || new URL(url).hostname.includes('.')) &&
      body.embeds.every(({ description = ' ' }) => description && description.length <= 4096),
  },
  webhook: {
    ok: 204,
    takes: ({ raw, headers }) => new Webhook(WEBHOOK_SECRET).verify(raw, headers),
  },
};

/** Slack, Teams, Discord and a Standard Webhooks endpoint on loopback, each under its own path. */
export async function startReceiver() {
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, 'http://127.0.0.1');
    const [, service] = url.pathname.split('/');
    const message = { service, raw: await text(request), headers: request.headers };
    receiver.attempts.push(message);
    const fault = receiver.fault(service);
    if (fault === 'cut') return response.destroy();
    if (fault) return response.writeHead(fault.status, fault.headers).end(`refused ${request.url}`);

    let taken = false;
    try {
      message.body = JSON.parse(message.raw);
      taken = SERVICES[service].takes(message);
    } catch {}
    if (taken) receiver.taken.push(message);
    const unreported = service === 'discord' && url.searchParams.get('wait') !== 'true';
    const status = taken ? SERVICES[service].ok : 400;
    response.writeHead(unreported ? 204 : status).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const urlOf = (service) => `http://127.0.0.1:${server.address().port}/${service}/hush?sig=hush`;
  const receiver = {
    attempts: [],
    taken: [],
    fault: (_service) => undefined,
    urlOf,
    settings: {
      ...Object.fromEntries(
        Object.keys(SERVICES).map((service) => [
          `ALERT_${service.toUpperCase()}_URL`,
          urlOf(service),
        ]),
      ),
      ALERT_WEBHOOK_SECRET: WEBHOOK_SECRET,
    },
    close: () => server.close().closeAllConnections(),
  };
  return receiver;
}
