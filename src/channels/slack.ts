import type { AlertView } from '../queries/alerts.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { defineChannel } from './define.ts';
import { buildParagraphs, DASHBOARD_LABEL } from './message.ts';
import { defineAddress, postJson } from './post-json.ts';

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
  }),
});

function formatAlert(alert: AlertView): object {
  const escapeText = (text: string): string =>
    text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const linkBlock = (url: string, label: string): object => ({
    type: 'context',
    elements: [{ type: 'mrkdwn', verbatim: true, text: `<${escapeText(url)}|${label}>` }],
  });
  const paragraphs = buildParagraphs(alert);
  const blocks = paragraphs.flatMap(({ text, link }) => [
    { type: 'section', text: { type: 'plain_text', emoji: false, text: escapeText(text) } },
    ...(link ? [linkBlock(link.url, link.label)] : []),
  ]);
  return {
    text: escapeText(paragraphs[0].text),
    mrkdwn: false,
    unfurl_links: false,
    blocks: [...blocks, linkBlock(alert.link, DASHBOARD_LABEL)],
  };
}
