import { version } from '../../package.json';
import type { AlertView } from '../queries/alerts.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { defineChannel } from './define.ts';
import { buildParagraphs, DASHBOARD_LABEL } from './message.ts';
import { defineAddress, postJson } from './post-json.ts';

export const discord = defineChannel({
  name: 'discord',
  label: 'Discord',
  order: 3,
  settings: { ALERT_DISCORD_URL: defineAddress("A Discord channel's webhook") },
  enabledBy: 'ALERT_DISCORD_URL',
  configure: ({ ALERT_DISCORD_URL: url = '' }) => ({ url }),
  create: ({ url }, { clock }) => ({
    account: fingerprint(url),
    send(alert) {
      const address = new URL(url);
      // Otherwise Discord answers before it knows.
      address.searchParams.set('wait', 'true');
      const headers = { 'user-agent': `DiscordBot (${new URL(alert.link).origin}, ${version})` };
      const body = JSON.stringify(formatAlert(alert));
      return postJson({ name: 'discord', url: address, clock }, body, headers);
    },
  }),
});

function formatAlert(alert: AlertView): object {
  const escapeText = (text: string): string =>
    text.replace(/[\\*_~`|[\]()<>#@]|^-|:(?=\S*[:/])/g, '\\$&');
  const [headline, ...rest] = buildParagraphs(alert);
  const lines = rest.map(
    ({ text, link }) => escapeText(text) + (link ? ` [${link.label}](${link.url})` : ''),
  );
  // Discord refuses the whole message if an embed links to a host without a dot, such as localhost.
  const embed = new URL(alert.link).hostname.includes('.')
    ? { title: DASHBOARD_LABEL, url: alert.link, description: lines.join('\n\n') || undefined }
    : { description: [...lines, `${DASHBOARD_LABEL}: ${escapeText(alert.link)}`].join('\n\n') };
  return {
    content: escapeText(headline.text),
    embeds: [embed],
    allowed_mentions: { parse: [] },
  };
}
