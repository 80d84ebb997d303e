import { Parser } from 'htmlparser2';

const BLOCKS = new Set(['p', 'div', 'blockquote', 'pre', 'ul', 'ol', 'h1', 'h2', 'h3', 'h4']);
const LINES = new Set(['li', 'td', 'th', 'dt', 'dd', 'h5', 'h6', 'hr', 'figcaption']);
const CODE = new Set(['script', 'style']);
const PARAGRAPH_BREAK = '\n\n';

export interface HtmlOptions {
  /** Elements with this class are left out, with all that they hold. */
  skipClass?: string;
}

/** The text of some HTML, with its line and paragraph breaks, and with shortened links in full. */
export function htmlToText(html: string, { skipClass }: HtmlOptions = {}): string {
  /** Pairs: the break before a piece of text, and that text. */
  const parts: string[] = [];
  let link: { href?: string; firstText: number } | undefined;
  let pendingBreak = '';
  let skippedDepth = 0;

  const isSkipped = (classes: string): boolean =>
    skipClass !== undefined && classes.split(/\s+/).includes(skipClass);

  const parser = new Parser({
    onopentag(name, { href, class: classes = '' }) {
      if (BLOCKS.has(name)) pendingBreak = PARAGRAPH_BREAK;
      if (skippedDepth > 0 || CODE.has(name) || isSkipped(classes)) skippedDepth++;
      else if (name === 'a') link = { href, firstText: parts.length + 1 };
      else if (name === 'br') pendingBreak += '\n';
      else if (LINES.has(name)) pendingBreak ||= '\n';
    },
    ontext(text) {
      const isSpaceAfterBreak = pendingBreak !== '' && text.trim() === '';
      if (skippedDepth > 0 || isSpaceAfterBreak) return;
      parts.push(pendingBreak, text);
      pendingBreak = '';
    },
    onclosetag(name) {
      if (skippedDepth > 0) {
        skippedDepth--;
        return;
      }
      if (BLOCKS.has(name)) pendingBreak = PARAGRAPH_BREAK;
      if (name !== 'a' || !link?.href) return;
      // Mastodon cuts a link into spans and hides some, so all of its text counts.
      const shown = parts.slice(link.firstText).join('');
      if (showsAddress(shown, link.href)) parts.splice(link.firstText, Infinity, link.href);
    },
  });
  parser.end(html);
  return parts.join('').trim();
}

/** Whether a link's text is its own address, perhaps shortened. A hashtag or a mention is not. */
function showsAddress(linkText: string, href: string): boolean {
  const withoutEllipsis = linkText.replace(/(…|\.\.\.)$/, '');
  return /^[^#@]+\./.test(withoutEllipsis) && href.includes(withoutEllipsis);
}
