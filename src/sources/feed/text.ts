import { htmlToText } from '../../util/html.ts';

/** Real markup, as against `Vec<String>` or `a < b`. */
const MARKUP = /<\/[a-z][\w:]*\s*>|<(?:br|hr|p|li)\s*\/?>|<(?:img|a|p|div|br)\s+[\w-]+=/i;

/** Forums mark with this class what a reply quotes from somebody else. */
const QUOTE_CLASS = 'quote';

/** The text of a field that may hold plain text, HTML, or HTML that was escaped twice. */
export function toPlainText(field = ''): string {
  if (MARKUP.test(field)) return stripMarkup(field);
  const unescaped = decodeEntities(field);
  return MARKUP.test(unescaped) ? stripMarkup(unescaped) : decodeEntities(unescaped);
}

const stripMarkup = (html: string): string => htmlToText(html, { skipClass: QUOTE_CLASS });

const decodeEntities = (text: string): string =>
  // Without its semicolon, `&copy` is more likely part of an address.
  htmlToText(text.replace(/&(?!#?\w+;)/g, '&amp;').replaceAll('<', '&lt;'));
