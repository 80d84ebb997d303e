// HTML that mail clients can show: inline styles and tables, with no script or image.
import { DASHBOARD_LABEL, type Paragraph } from '../channels/message.ts';
import { formatNumber } from '../util/wording.ts';
import type { Bar } from './digest.ts';
import type { Layout, Section } from './layout.ts';

const NEGATIVE = '#c2410c';
const OTHER = '#94a3b8';
const MUTED = '#57606a';

const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

export function formatHtml({ title, sections }: Layout): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
</head>
<body style="margin:0;background:#ffffff;color:#1f2328">
<div style="max-width:600px;margin:0 auto;padding:16px;font:15px/1.45 system-ui,Arial,sans-serif;overflow-wrap:anywhere">
<h1 style="font-size:18px;margin:0 0 12px">${escapeHtml(title)}</h1>
${sections.map(formatSection).join('\n')}
</div>
</body>
</html>
`;
}

function formatSection({ heading, paragraphs, bars = [], link }: Section): string {
  const parts = [
    heading &&
      `<h2 style="font-size:17px;margin:20px 0 0;padding-top:12px;border-top:1px solid #d0d7de">${escapeHtml(heading)}</h2>`,
    ...paragraphs.filter(({ isPost }) => !isPost).map(formatParagraph),
    bars.length > 1 && formatChart(bars),
    ...paragraphs.filter(({ isPost }) => isPost).map(formatParagraph),
    link && `<p style="margin:8px 0">${formatLink({ url: link, label: DASHBOARD_LABEL })}</p>`,
  ];
  return parts.filter(Boolean).join('\n');
}

function formatParagraph({ text, link, isPost }: Paragraph): string {
  const quoted = isPost ? `;padding-left:10px;border-left:3px solid #d0d7de;color:${MUTED}` : '';
  return `<p style="margin:8px 0${quoted}">${escapeHtml(text)}${link ? ` ${formatLink(link)}` : ''}</p>`;
}

const formatLink = ({ url, label }: { url: string; label: string }): string =>
  `<a href="${escapeHtml(url)}" style="color:#0b5cad">${escapeHtml(label)}</a>`;

function formatChart(bars: readonly Bar[]): string {
  const most = Math.max(1, ...bars.map(({ posts }) => posts));
  const formatLabel = (text: string, align: string): string =>
    `<td width="1%" align="${align}" style="white-space:nowrap;padding:0 4px">${escapeHtml(text)}</td>`;
  const rows = bars.map((bar) => {
    const count = bar.figure ?? formatNumber(bar.posts) + (bar.incomplete ? '+' : '');
    return `<tr>${formatLabel(bar.label, 'left')}<td>${formatBar(bar, most)}</td>${formatLabel(count, 'right')}</tr>`;
  });
  const note = bars.some(({ incomplete }) => incomplete)
    ? '. + marks a bar that lacks some of its time'
    : '';
  return `<table width="100%" cellspacing="0" cellpadding="0" style="font-size:12px;color:${MUTED};margin:8px 0">
<caption style="text-align:left;padding:0 4px 4px">Posts, with the <b style="color:${NEGATIVE}">negative</b> part${note}</caption>
${rows.join('\n')}
</table>`;
}

function formatBar({ posts, negativeShare = 0 }: Bar, most: number): string {
  const whole = Math.ceil((100 * posts) / most);
  const negative = Math.round(whole * negativeShare);
  const formatCell = (width: number, colour: string): string =>
    width > 0 ? `<td width="${width}%" height="10" bgcolor="${colour}"></td>` : '';
  const cells =
    formatCell(negative, NEGATIVE) +
    formatCell(whole - negative, OTHER) +
    formatCell(100 - whole, '#f6f8fa');
  return `<table role="presentation" width="100%" cellspacing="0" cellpadding="0"><tr>${cells}</tr></table>`;
}
