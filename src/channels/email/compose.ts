import type { Bar, Digest } from '../../digest/digest.ts';
import { formatHtml } from '../../digest/html.ts';
import { type Layout, layOutDigest } from '../../digest/layout.ts';
import { formatText } from '../../digest/text.ts';
import { percent } from '../../mood/figures.ts';
import type { AlertView } from '../../queries/alerts.ts';
import { buildParagraphs, type Paragraph } from '../message.ts';

export interface Mail {
  /** The same at every attempt. */
  id: string;
  subject: string;
  text: string;
  html: string;
}

const HAPPENINGS: Record<AlertView['kind'], string> = {
  spike: 'a spike in posts',
  negative: 'turning negative',
  silent: 'gone silent',
  blind: 'posts are being missed',
  recovered: 'recovered',
  test: 'a test',
};

/** The subject holds nothing that a post said. */
export function composeAlert(alert: AlertView): Mail {
  const topic = alert.source === 'test' ? `${alert.topic} (made up)` : alert.topic;
  const title = `Moodwire alert${alert.topic ? ` on ${topic}` : ''}: ${HAPPENINGS[alert.kind]}`;
  const section = { paragraphs: buildParagraphs(alert), bars: buildBars(alert), link: alert.link };
  return compose(alert.id, { title, sections: [section] });
}

export const composeDigest = (digest: Digest): Mail => compose(digest.id, layOutDigest(digest));

function buildBars({ figures }: AlertView): Bar[] {
  if (!figures) return [];
  const { posts, usualPosts, negativeShare, usualNegativeShare } = figures;
  if (usualPosts !== undefined) {
    return [
      { label: 'Usual', posts: usualPosts, negativeShare: usualNegativeShare },
      { label: 'Now', posts, negativeShare },
    ];
  }
  if (negativeShare === undefined || usualNegativeShare === undefined) return [];
  return [
    {
      label: 'Usual',
      posts,
      negativeShare: usualNegativeShare,
      figure: percent(usualNegativeShare),
    },
    { label: 'Now', posts, negativeShare, figure: percent(negativeShare) },
  ];
}

function compose(id: string, { title, sections }: Layout): Mail {
  const layout = {
    title,
    sections: sections.map((section) => ({
      ...section,
      paragraphs: section.paragraphs.map(withholdX),
    })),
  };
  return { id, subject: title, text: formatText(layout), html: formatHtml(layout) };
}

/** X's terms want a deleted post gone, and mail cannot be recalled. */
const withholdX = (paragraph: Paragraph): Paragraph =>
  paragraph.isFromX ? { ...paragraph, text: 'A typical post:' } : paragraph;
