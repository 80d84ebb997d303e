// What a message says, whichever channel it goes to. Posts are strangers' words: they never ping, format or link.

import { sanitizeForTerminal } from '../output/terminal.ts';
import type { AlertView } from '../queries/alerts.ts';
import { formatList } from '../util/wording.ts';

// In code units. Escaping can multiply these by five, and the tightest limit is Slack's 3,000 for a section.
const MAX_POST = 280;
export const MAX_MESSAGE = 580;
const MAX_LINK = 250;

export const DASHBOARD_LABEL = 'Open the dashboard';

export const clip = (text: string, most: number): string =>
  sanitizeForTerminal(text.length > most ? `${text.slice(0, most - 1)}…` : text).toWellFormed();

export interface Paragraph {
  text: string;
  /** Labelled by its host, so that it cannot pass for another. */
  link?: { label: string; url: string };
  /** The text is a post's. */
  isPost?: boolean;
  isFromX?: boolean;
}

export const describeComplaints = ({ complaints }: Pick<AlertView, 'complaints'>): string[] =>
  complaints.length > 0
    ? [`Complaints mention ${formatList(complaints.map((word) => `“${word}”`))}.`]
    : [];

export function buildParagraphs(alert: AlertView): [Paragraph, ...Paragraph[]] {
  return [
    { text: clip(alert.message, MAX_MESSAGE) },
    ...describeComplaints(alert).map((text) => ({ text: clip(text, MAX_POST) })),
    ...alert.posts.map((post) => quotePost({ ...post, source: alert.source })),
  ];
}

export function quotePost({
  text,
  url,
  source,
}: {
  text: string;
  url?: string;
  source?: string;
}): Paragraph {
  const link = buildLink(url);
  // An imported post may be X's too.
  const isFromX = source === 'twitter' || /(^|\.)(x|twitter)\.com$/.test(link?.label ?? '');
  return { text: `“${clip(text, MAX_POST)}”`, link, isPost: true, isFromX };
}

function buildLink(address = ''): Paragraph['link'] {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || !/^[\w.:-]+$/.test(url.host)) return undefined;
  const rest = (url.pathname + url.search).replace(
    /[^\w/.~%?=&@:+-]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  return url.origin.length + rest.length <= MAX_LINK
    ? { label: url.host, url: url.origin + rest }
    : undefined;
}
