import type { Digest } from '../digest/digest.ts';
import { fitDigest, type Layout } from '../digest/layout.ts';
import type { AlertView } from '../queries/alerts.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { defineChannel } from './define.ts';
import { buildParagraphs, DASHBOARD_LABEL, type Paragraph } from './message.ts';
import { defineAddress, postJson } from './post-json.ts';

/** Teams takes 28 KB, which includes what it adds itself. */
const MAX_BYTES = 24_000;

export const teams = defineChannel({
  name: 'teams',
  label: 'Teams',
  order: 2,
  settings: {
    ALERT_TEAMS_URL: defineAddress(
      'A Teams Workflows webhook. Teams only says that it accepted a message, so check that the test arrives',
    ),
  },
  enabledBy: 'ALERT_TEAMS_URL',
  configure: ({ ALERT_TEAMS_URL: url = '' }) => ({ url }),
  create: ({ url }, { clock }) => ({
    account: fingerprint(url),
    send: (alert) => postJson({ name: 'teams', url, clock }, JSON.stringify(formatAlert(alert))),
    sendDigest: (digest) =>
      postJson(
        { name: 'teams', url, clock, what: 'A digest' },
        JSON.stringify(formatDigest(digest)),
      ),
  }),
});

function formatAlert(alert: AlertView): object {
  const [headline, ...rest] = buildParagraphs(alert);
  return buildCard([formatHeading(headline.text), ...rest.map(formatParagraph)], alert.link);
}

function formatDigest(digest: Digest): object {
  const format = ({ title, sections }: Layout): object => {
    const body = sections.flatMap(({ heading, paragraphs, link }) => [
      ...(heading ? [formatHeading(heading)] : []),
      ...paragraphs.map(formatParagraph),
      ...(link ? [buildBlock([formatLink({ label: DASHBOARD_LABEL, url: link })])] : []),
    ]);
    return buildCard([formatHeading(title), ...body], digest.link);
  };
  return fitDigest(digest, format, (card) => Buffer.byteLength(JSON.stringify(card)) <= MAX_BYTES);
}

/** A TextBlock would render Markdown. */
const buildBlock = (inlines: object[]): object => ({ type: 'RichTextBlock', inlines });

const formatHeading = (text: string): object =>
  buildBlock([{ type: 'TextRun', text, weight: 'Bolder' }]);

const formatParagraph = ({ text, link }: Paragraph): object =>
  buildBlock([{ type: 'TextRun', text: `${text} ` }, ...(link ? [formatLink(link)] : [])]);

const formatLink = ({ label, url }: { label: string; url: string }): object => ({
  type: 'TextRun',
  text: label,
  selectAction: { type: 'Action.OpenUrl', url },
});

function buildCard(body: object[], link: string): object {
  const content = {
    type: 'AdaptiveCard',
    version: '1.4',
    body,
    actions: [{ type: 'Action.OpenUrl', title: DASHBOARD_LABEL, url: link }],
  };
  return {
    type: 'message',
    attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', content }],
  };
}
