import type { Digest } from '../digest/digest.ts';
import { fitDigest, type Layout } from '../digest/layout.ts';
import type { AlertView } from '../queries/alerts.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { defineChannel } from './define.ts';
import { buildParagraphs, DASHBOARD_LABEL, type Paragraph } from './message.ts';
import { defineAddress, postJson } from './post-json.ts';

const MAX_BLOCKS = 50;

export const slack = defineChannel({
  name: 'slack',
  label: 'Slack',
  order: 1,
  settings: { ALERT_SLACK_URL: defineAddress('A Slack incoming webhook') },
  enabledBy: 'ALERT_SLACK_URL',
  configure: ({ ALERT_SLACK_URL: url = '' }) => ({ url }),
  create: ({ url }, { clock }) => ({
    account: fingerprint(url),
    send: (alert) => postJson({ name: 'slack', url, clock }, JSON.stringify(formatAlert(alert))),
    sendDigest: (digest) =>
      postJson(
        { name: 'slack', url, clock, what: 'A digest' },
        JSON.stringify(formatDigest(digest)),
      ),
  }),
});

const escapeText = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

const toPlainText = (text: string): object => ({
  type: 'plain_text',
  emoji: false,
  text: escapeText(text),
});

const formatLink = (url: string, label: string): object => ({
  type: 'context',
  elements: [{ type: 'mrkdwn', verbatim: true, text: `<${escapeText(url)}|${label}>` }],
});

const formatParagraph = ({ text, link }: Paragraph): object[] => [
  { type: 'section', text: toPlainText(text) },
  ...(link ? [formatLink(link.url, link.label)] : []),
];

const buildMessage = (preview: string, blocks: object[]) => ({
  text: escapeText(preview),
  mrkdwn: false,
  unfurl_links: false,
  blocks,
});

function formatAlert(alert: AlertView): object {
  const paragraphs = buildParagraphs(alert);
  const blocks = [...paragraphs.flatMap(formatParagraph), formatLink(alert.link, DASHBOARD_LABEL)];
  return buildMessage(paragraphs[0].text, blocks);
}

function formatDigest(digest: Digest): object {
  const format = ({ title, sections }: Layout) => {
    const blocks = sections.flatMap(({ heading, paragraphs, link }) => [
      ...(heading ? [{ type: 'header', text: toPlainText(heading) }] : []),
      ...paragraphs.flatMap(formatParagraph),
      ...(link ? [formatLink(link, DASHBOARD_LABEL)] : []),
    ]);
    return buildMessage(title, [...formatParagraph({ text: title }), ...blocks]);
  };
  return fitDigest(digest, format, ({ blocks }) => blocks.length <= MAX_BLOCKS);
}
