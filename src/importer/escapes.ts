// Each kind of escape is judged on a column as a whole, so that a post that only mentions one stays as it is.

import { isUtf8 } from 'node:buffer';
import { GUARD } from '../output/guard.ts';
import { contentToText } from '../sources/mastodon/status.ts';
import { decodeEntities } from '../sources/twitter/post.ts';

export interface Cleaning {
  /** What is undone, in words for the user. */
  undone: string[];
  clean(text: string): string;
}

interface Origin {
  isExport: boolean;
  isTwarc: boolean;
  format: 'table' | 'json';
}

const PYTHON_BYTES = /^b('.*'|".*")$/s;
const R_ESCAPE = /<U\+[0-9A-F]{4,8}>|(<[0-9a-f]{2}>){2}/;
/** A tag at work: one that opens the text, a link, or a break that clings to a word. */
const MARKUP = /^<(p|div)[ >].*<\/(p|div)>|<a href="[^"]*"[^<>]*>|[^\s"'`(]<(br ?\/?|p)>/s;
const NOT_A_TAG =
  /<(?!\/?(a|b|i|u|s|p|br|hr|em|strong|span|div|ul|ol|li|h\d|img|pre|code|del|sub|sup|font|blockquote|table|tbody|t[rdh]|script|style)( [^<>]*=[^<>]*| ?\/?)>)/gi;
const HTML_ENTITY = /&(#\d+|#x[0-9a-f]+|quot|apos|nbsp|[lr][sd]quo|hellip|[mn]dash);/i;
const X_ENTITY = /&(amp|lt|gt);/;
const BARE_AMPERSAND = /&(?!#?\w+;)/g;

/** So many posts with an escape in them are more than a mention. */
const SEVERAL = 3;

/** Takes off the apostrophe that keeps a spreadsheet from reading a cell as a formula. */
export const removeGuard = (cell: string): string => cell.replace(GUARD, '');

/** Finds how the `sample` of a column differs from what its authors typed. */
export function chooseCleaning(sample: readonly string[], origin: Origin): Cleaning {
  const steps: ((text: string) => string)[] = [];
  const undone: string[] = [];
  let texts = sample;
  const count = (sign: RegExp): number => texts.filter((text) => text.search(sign) >= 0).length;
  function undo(name: string, sign: RegExp, step: (text: string) => string): void {
    if (count(sign) > 0) undone.push(name);
    steps.push(step);
    texts = texts.map(step);
  }
  const cleaning: Cleaning = {
    undone,
    clean: (raw) => steps.reduce((text, step) => step(text), raw),
  };

  const isGuarded = origin.isExport || (count(/^'[=+\-@][^']*$/) > 0 && count(/^[=+\-@]/) === 0);
  if (origin.format === 'table' && isGuarded) undo('guard apostrophes', GUARD, removeGuard);
  if (origin.isExport) return cleaning;

  if (origin.isTwarc) undo('escaped line breaks', /\\n/, (text) => text.replaceAll('\\n', '\n'));
  if (count(PYTHON_BYTES) > texts.length / 2)
    undo("Python's bytes", PYTHON_BYTES, decodePythonBytes);
  // R escapes every emoji or none.
  if (count(R_ESCAPE) >= count(/\p{Emoji_Presentation}/u)) undo("R's escapes", R_ESCAPE, decodeR);

  const marked = count(MARKUP);
  const entities = count(HTML_ENTITY);
  const bare = count(BARE_AMPERSAND);
  // A program that escapes a quotation mark leaves none bare.
  const escapesQuotes =
    bare === 0 &&
    ((count(/&#(0?39|x27);/) > 0 && count(/'/) === 0) ||
      (count(/&quot;/) > 0 && count(/^[^<]*"/) === 0));
  if (marked > texts.length / 2 || marked >= Math.max(2, texts.length / 100))
    undo('HTML', MARKUP, decodeHtml);
  else if (entities >= SEVERAL || escapesQuotes || (entities > 0 && marked > 0))
    undo('HTML', HTML_ENTITY, (text) =>
      decodeHtml(MARKUP.test(text) ? text : text.replaceAll('<', '&lt;')),
    );
  // Most files of posts were made from X's replies, escapes and all.
  else if (bare === 0 || count(X_ENTITY) >= Math.min(SEVERAL, bare + 1))
    undo("X's escapes", X_ENTITY, decodeEntities);
  return cleaning;
}

/** Much that has tags in it is not well-formed, and "<3" must survive. */
function decodeHtml(html: string): string {
  if (!/[<&]/.test(html)) return html;
  return contentToText(html.replace(BARE_AMPERSAND, '&amp;').replace(NOT_A_TAG, '&lt;'));
}

const PYTHON_CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

function decodePythonBytes(text: string): string {
  if (!PYTHON_BYTES.test(text.trim())) return text;
  return text
    .trim()
    .slice(2, -1)
    .replace(/((?:\\x[0-9a-f]{2})+)|\\([nrt\\'"])/g, (_, bytes?: string, character = '') =>
      bytes
        ? Buffer.from(bytes.replaceAll('\\x', ''), 'hex').toString()
        : (PYTHON_CONTROLS[character] ?? character),
    );
}

/** R writes a character as `<U+2764>`, and a byte as `<e2>` or as `<U+00A0>`. */
function decodeR(text: string): string {
  if (!text.includes('<')) return text;
  return text
    .replace(/<[c-f][0-9a-f]>(?:<[0-9a-f]{2}>|<U\+00[89AB][0-9A-F]>)+/g, (run) => {
      const bytes = Buffer.from(run.replace(/<U\+00|[<>]/g, ''), 'hex');
      return decodeSurrogateBytes(bytes) ?? run;
    })
    .replace(/<U\+([0-9A-F]{4}|000[0-9A-F]{5})>/g, (_, hex: string) =>
      String.fromCodePoint(Number.parseInt(hex, 16)),
    );
}

/** UTF-8, in which each half of an emoji may have been encoded by itself. */
function decodeSurrogateBytes(bytes: Buffer): string | undefined {
  const pieces = bytes.toString('latin1').split(/(\xed[\xa0-\xbf][\x80-\xbf])/);
  let text = '';
  for (const [index, piece] of pieces.entries()) {
    const part = Buffer.from(piece, 'latin1');
    const [, high = 0, low = 0] = part;
    if (index % 2 === 1) text += String.fromCharCode(0xd000 | ((high & 0x3f) << 6) | (low & 0x3f));
    else if (isUtf8(part)) text += part.toString();
    else return undefined;
  }
  return text.toWellFormed();
}
