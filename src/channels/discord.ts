import { version } from '../../package.json';
import type { Digest } from '../digest/digest.ts';
import { fitDigest, type Layout } from '../digest/layout.ts';
import type { AlertView } from '../queries/alerts.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { defineChannel } from './define.ts';
import { buildParagraphs, DASHBOARD_LABEL, type Paragraph } from './message.ts';
import { type Destination, defineAddress, postJson } from './post-json.ts';

const MAX_DESCRIPTION = 4096;

export const discord = defineChannel({
  name: 'discord',
  label: 'Discord',
  order: 3,
  settings: { ALERT_DISCORD_URL: defineAddress("A Discord channel's webhook") },
  enabledBy: 'ALERT_DISCORD_URL',
  configure: ({ ALERT_DISCORD_URL: url = '' }) => ({ url }),
  create({ url }, { clock }) {
    function post(what: Destination['what'], link: string, message: object): Promise<void> {
      const address = new URL(url);
      // Otherwise Discord answers before it knows.
      address.searchParams.set('wait', 'true');
      const headers = { 'user-agent': `DiscordBot (${new URL(link).origin}, ${version})` };
      const body = JSON.stringify({ ...message, allowed_mentions: { parse: [] } });
      return postJson({ name: 'discord', url: address, clock, what }, body, headers);
    }
    return {
      account: fingerprint(url),
      send: (alert) => post('An alert', alert.link, formatAlert(alert)),
      sendDigest: (digest) => post('A digest', digest.link, formatDigest(digest)),
    };
  },
});

const escapeText = (text: string): string =>
  text.replace(/[\\*_~`|[\]()<>#@]|^-|:(?=\S*[:/])/g, '\\$&');

const formatParagraph = ({ text, link }: Paragraph): string =>
  escapeText(text) + (link ? ` [${link.label}](${link.url})` : '');

function formatDigest(digest: Digest): object {
  const describe = ({ sections }: Layout): string =>
    sections
      .map(({ heading, paragraphs, link }) =>
        [
          ...(heading ? [`**${escapeText(heading)}**`] : []),
          ...paragraphs.map(formatParagraph),
          ...(link ? [`[${DASHBOARD_LABEL}](${link})`] : []),
        ].join('\n'),
      )
      .join('\n\n');
  const description = fitDigest(digest, describe, ({ length }) => length <= MAX_DESCRIPTION);
  return { content: escapeText(digest.title), embeds: [{ description }] };
}

function formatAlert(alert: AlertView): object {
  const [headline, ...rest] = buildParagraphs(alert);
  const lines = rest.map(formatParagraph);
  // Discord refuses the whole message if an embed links to a host without a dot, such as localhost.
  const embed = new URL(alert.link).hostname.includes('.')
    ? { title: DASHBOARD_LABEL, url: alert.link, description: lines.join('\n\n') || undefined }
    : { description: [...lines, `${DASHBOARD_LABEL}: ${escapeText(alert.link)}`].join('\n\n') };
  return {
    content: escapeText(headline.text),
    embeds: [embed],
  };
}
