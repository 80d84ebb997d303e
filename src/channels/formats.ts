// An alert as each chat service takes it. Posts are strangers' words: they never ping, format or link.

import { sanitizeForTerminal } from '../output/terminal.ts';
import type { AlertView } from '../queries/alerts.ts';
import { formatList } from '../util/wording.ts';

// In code units. Escaping can multiply these by five, and the tightest limit is Slack's 3,000 for a section.
const LONGEST_POST = 280;
const LONGEST_MESSAGE = 580;
const LONGEST_LINK = 250;

const DASHBOARD = 'Open the dashboard';

const clipped = (text: string, most: number): string =>
  sanitizeForTerminal(text.length > most ? `${text.slice(0, most - 1)}…` : text).toWellFormed();

interface Paragraph {
  text: string;
  /** Labelled by its host, so that it cannot pass for another. */
  link?: { label: string; url: string };
}

export const describeComplaints = ({ complaints }: Pick<AlertView, 'complaints'>): string[] =>
  complaints.length > 0
    ? [`Complaints mention ${formatList(complaints.map((word) => `“${word}”`))}.`]
    : [];

function paragraphsOf(alert: AlertView): [Paragraph, ...Paragraph[]] {
  return [
    { text: clipped(alert.message, LONGEST_MESSAGE) },
    ...describeComplaints(alert).map((text) => ({ text: clipped(text, LONGEST_POST) })),
    ...alert.posts.map(({ text, url }) => ({
      text: `“${clipped(text, LONGEST_POST)}”`,
      link: linkTo(url),
    })),
  ];
}

function linkTo(address = ''): Paragraph['link'] {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || !/^[\w.:-]+$/.test(url.host)) return undefined;
  const rest = (url.pathname + url.search).replace(
    /[^\w/.~%?=&@:+-]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  return url.origin.length + rest.length <= LONGEST_LINK
    ? { label: url.host, url: url.origin + rest }
    : undefined;
}

export function slack(alert: AlertView): object {
  const escaped = (text: string): string =>
    text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const context = (url: string, label: string): object => ({
    type: 'context',
    elements: [{ type: 'mrkdwn', verbatim: true, text: `<${escaped(url)}|${label}>` }],
  });
  const paragraphs = paragraphsOf(alert);
  const blocks = paragraphs.flatMap(({ text, link }) => [
    { type: 'section', text: { type: 'plain_text', emoji: false, text: escaped(text) } },
    ...(link ? [context(link.url, link.label)] : []),
  ]);
  return {
    text: escaped(paragraphs[0].text),
    mrkdwn: false,
    unfurl_links: false,
    blocks: [...blocks, context(alert.link, DASHBOARD)],
  };
}

export function teams(alert: AlertView): object {
  // A TextBlock would render Markdown.
  const body = paragraphsOf(alert).map(({ text, link }, at) => ({
    type: 'RichTextBlock',
    inlines: [
      { type: 'TextRun', text: `${text} `, weight: at === 0 ? 'Bolder' : 'Default' },
      ...(link
        ? [
            {
              type: 'TextRun',
              text: link.label,
              selectAction: { type: 'Action.OpenUrl', url: link.url },
            },
          ]
        : []),
    ],
  }));
  const content = {
    type: 'AdaptiveCard',
    version: '1.4',
    body,
    actions: [{ type: 'Action.OpenUrl', title: DASHBOARD, url: alert.link }],
  };
  return {
    type: 'message',
    attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', content }],
  };
}

export function discord(alert: AlertView): object {
  const escaped = (text: string): string =>
    text.replace(/[\\*_~`|[\]()<>#@]|^-|:(?=\S*[:/])/g, '\\$&');
  const [headline, ...rest] = paragraphsOf(alert);
  const lines = rest.map(
    ({ text, link }) => escaped(text) + (link ? ` [${link.label}](${link.url})` : ''),
  );
  // Discord refuses the whole message if an embed links to a host without a dot, such as localhost.
  const embed = new URL(alert.link).hostname.includes('.')
    ? { title: DASHBOARD, url: alert.link, description: lines.join('\n\n') || undefined }
    : { description: [...lines, `${DASHBOARD}: ${escaped(alert.link)}`].join('\n\n') };
  return {
    content: escaped(headline.text),
    embeds: [embed],
    allowed_mentions: { parse: [] },
  };
}
