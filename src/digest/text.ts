import { DASHBOARD_LABEL, type Paragraph } from '../channels/message.ts';
import type { Layout, Section } from './layout.ts';

/** For a terminal, which can stress the headings, and for the text part of an e-mail. */
export function formatText(
  { title, sections }: Layout,
  stress = (text: string): string => text,
): string {
  const formatParagraph = ({ text, link, isPost }: Paragraph): string =>
    `${isPost ? '  ' : ''}${text}${link ? ` ${link.url}` : ''}`;
  const formatSection = ({ heading, paragraphs, link }: Section): string =>
    [heading && stress(heading), ...paragraphs.map(formatParagraph), link]
      .filter(Boolean)
      .join('\n');
  return `${[stress(title), ...sections.map(formatSection)].join('\n\n')}\n`;
}

export function formatMarkdown({ title, sections }: Layout): string {
  const formatParagraph = ({ text, link, isPost }: Paragraph): string =>
    `${isPost ? '> ' : ''}${escapeMarkdown(text)}${link ? ` [${link.label}](${link.url})` : ''}`;
  const blocks = sections.flatMap(({ heading, paragraphs, link }) => [
    heading && `## ${escapeMarkdown(heading)}`,
    ...paragraphs.map(formatParagraph),
    link && `[${DASHBOARD_LABEL}](${link})`,
  ]);
  return `${[`# ${title}`, ...blocks].filter(Boolean).join('\n\n')}\n`;
}

/** Also breaks up bare addresses, which many renderers would link. */
const escapeMarkdown = (text: string): string =>
  text.replace(/[\\`*_~[\]<>&|#@$]|:(?=\/\/)|(?<=www)\./gi, '\\$&');
