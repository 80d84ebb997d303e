import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** What Windows-1252 makes of other encodings: UTF-8's tell-tale pairs, katakana's lead byte, or a word with no ASCII. */
export const GARBLED = /[ÂÃ]\P{ASCII}|â€|ðŸ|ƒ|\uFFFD|\P{ASCII}{4}/u;

export function detectEncoding(bytes: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252' {
  const mark = bytes.toString('hex', 0, 3);
  if (mark.startsWith('fffe')) return 'utf-16le';
  if (mark.startsWith('feff')) return 'utf-16be';
  return detectUnmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
}

/** In UTF-16 every ASCII character has a zero byte, on a side that tells the byte order. */
function detectUnmarkedUtf16(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes.length % 2 !== 0 || !bytes.includes(0)) return undefined;
  // Alphabetic scripts have a low byte in every character. With fewer, this is UTF-8 with a stray zero.
  if (isUtf8(bytes) && bytes.filter((byte) => byte < 9).length < bytes.length / 4) return undefined;
  return scorePlausibility(bytes, 'utf-16le') >= scorePlausibility(bytes, 'utf-16be')
    ? 'utf-16le'
    : 'utf-16be';
}

/** Counts ASCII characters. White space counts double, because common kanji read backwards look like letters. */
function scorePlausibility(bytes: Buffer, encoding: 'utf-16le' | 'utf-16be'): number {
  const text = iconv.decode(bytes, encoding);
  return (text.match(/[!-~]/g)?.length ?? 0) + 2 * (text.match(/[\r\n ]/g)?.length ?? 0);
}
