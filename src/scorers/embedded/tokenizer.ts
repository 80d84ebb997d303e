export interface Token {
  kind: 'word' | 'hashtag' | 'mention' | 'link' | 'number' | 'emoji' | 'mark';
  /** In lower case, with no accents or apostrophes. */
  text: string;
  shape: 'lower' | 'capital' | 'upper';
}

/** Bounds the work on one text. It is also the most that Azure reads. */
export const MAX_CHARACTERS = 5120;

const PIECE = new RegExp(
  [
    String.raw`(https?:\/\/\S*|www\.\S+|http\b)`,
    String.raw`(@\w+(?:[.@-]\w+)*)`,
    String.raw`([:;=]['-]?(?:[()]+|[DPp/](?![\p{L}\p{N}/]))|<3+|\p{Extended_Pictographic})`,
    String.raw`(\p{N}[\p{L}\p{N}]*(?:[.,:/]\p{N}+[a-z]*)*)`,
    String.raw`(#?\p{L}[\p{L}\p{M}\p{N}]*(?:['’&][\p{L}\p{M}]+)*)`,
    String.raw`[!?؟]+|\.+|[,;:…،"\n]`,
  ].join('|'),
  'uy',
);
const ENTITY = /&(amp|lt|gt|quot|#39);/g;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" };
const SPACE = 32;
const PLAIN = /^[a-z]+$/;
const APOSTROPHE = /['’]/;
const ELISION = /^(?:[cdjlmnst]|qu|dell|all|nell|un)['’](?=[aeiouhyàâéèêîô])/iu;
const POSSESSIVE = /(?<!^(?:it|he|she|that|what|there|let|who|here))['’]s$/i;
const HUMP = /(?<=\p{Ll})(?=\p{Lu})/u;

/** Splits a post into the pieces that the model knows, the same way in every language. */
export function tokenize(whole: string): Token[] {
  const start = whole.slice(0, MAX_CHARACTERS);
  const text = start.includes('&')
    ? start.replace(ENTITY, (_, name: string) => ENTITIES[name] ?? '')
    : start;
  const tokens: Token[] = [];
  let at = 0;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    // Most pieces are plain words, for which the pattern would be several times slower.
    const end = findPlainWordEnd(text, at);
    if (end > at) {
      const word = text.slice(at, end);
      const lower = isLower(code);
      tokens.push({
        kind: 'word',
        text: lower ? word : word.toLowerCase(),
        shape: lower ? 'lower' : 'capital',
      });
      at = end + 1;
    } else if (code === SPACE) {
      at++;
    } else {
      at = addPiece(tokens, text, at);
    }
  }
  return tokens;
}

const isLower = (code: number): boolean => code >= 97 && code <= 122;

/** Where a word ends that is all a to z after its first letter and has a space after it, or else `start`. */
function findPlainWordEnd(text: string, start: number): number {
  const first = text.charCodeAt(start);
  if (first > 122 || !isLower(first | 32)) return start;
  let end = start + 1;
  while (end < text.length && isLower(text.charCodeAt(end))) end++;
  const ended = end === text.length || text.charCodeAt(end) === SPACE;
  return ended && !(end - start === 4 && text.startsWith('http', start)) ? end : start;
}

/** Adds the piece that starts here, if one does, and says where to go on from. */
function addPiece(tokens: Token[], text: string, start: number): number {
  PIECE.lastIndex = start;
  const match = PIECE.exec(text);
  if (!match) {
    const isSurrogatePair = (text.codePointAt(start) as number) > 0xffff;
    return start + (isSurrogatePair ? 2 : 1);
  }
  const [piece, link, mention, emoji, number, word] = match;
  if (word) addWord(tokens, word);
  else if (link) tokens.push({ kind: 'link', text: '<link>', shape: 'lower' });
  else if (mention) tokens.push({ kind: 'mention', text: '<name>', shape: 'lower' });
  else if (emoji) tokens.push({ kind: 'emoji', text: normalizeEmoji(emoji), shape: 'lower' });
  else if (number) tokens.push({ kind: 'number', text: '<number>', shape: 'lower' });
  else tokens.push({ kind: 'mark', text: normalizeMark(piece), shape: 'lower' });
  return start + piece.length;
}

function addWord(tokens: Token[], piece: string): void {
  if (PLAIN.test(piece)) {
    tokens.push({ kind: 'word', text: piece, shape: 'lower' });
  } else if (piece.startsWith('#')) {
    // Two humps are as often a brand (#PayPal) as a phrase.
    const parts = piece.slice(1).split(HUMP);
    if (parts.length < 3) add(tokens, 'hashtag', piece.slice(1));
    else for (const part of parts) add(tokens, 'hashtag', part);
  } else if (!APOSTROPHE.test(piece)) {
    add(tokens, 'word', piece);
  } else {
    const elided = ELISION.exec(piece)?.[0] ?? '';
    add(tokens, 'word', elided);
    add(tokens, 'word', piece.slice(elided.length).replace(POSSESSIVE, ''));
  }
}

function add(tokens: Token[], kind: Token['kind'], piece: string): void {
  const text = piece && fold(piece);
  if (!text) return;
  tokens.push({ kind, text, shape: classifyShape(piece) });
}

function classifyShape(piece: string): Token['shape'] {
  if (piece === piece.toLowerCase()) return 'lower';
  return piece.length > 1 && piece === piece.toUpperCase() ? 'upper' : 'capital';
}

/** The spelling under which a word is looked up. */
export function fold(word: string): string {
  const lower = word.toLowerCase();
  if (PLAIN.test(lower)) return lower;
  return lower
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{M}\s'’ـ]/gu, '')
    .replaceAll('ة', 'ه')
    .replaceAll('ى', 'ي');
}

function normalizeEmoji(piece: string): string {
  if (piece.startsWith('<')) return '❤';
  if (!':;='.includes(piece.charAt(0))) return piece;
  if (piece.endsWith('(')) return '🙁';
  if (piece.endsWith('/')) return '😕';
  return /p$/i.test(piece) ? '😛' : '🙂';
}

function normalizeMark(piece: string): string {
  if (piece === '\n') return '.';
  if (piece === '،') return ',';
  if (piece === '…' || piece.startsWith('..')) return '...';
  if (/[?؟]/.test(piece)) return piece.length > 1 ? '??' : '?';
  return piece.slice(0, 2);
}
