import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { InputError, messageOf } from '../pipeline/problem.ts';

const MAX_MEGABYTES = 1;

/** What Windows-1252 makes of other encodings: UTF-8's tell-tale pairs, katakana's lead byte, or a word with no ASCII. */
const GARBLED = /[ÂÃ]\P{ASCII}|â€|ðŸ|ƒ|\uFFFD|\P{ASCII}{4}/u;

/** A small file's text, with `\n` line ends, however an editor saved it. Gives nothing if there is no such file. */
export function readTextFile(path: string, label: string): string | undefined {
  const bytes = readBytes(path, label);
  if (!bytes) return undefined;
  const encoding = encodingOf(bytes);
  const text = iconv.decode(bytes, encoding).replace(/\r+\n|\r/g, '\n');
  if (text.includes('\0')) throw new InputError(`${label}: this is not a text file. Save it as plain UTF-8 text.`);

  const line = encoding === 'windows-1252' ? text.split('\n').findIndex((line) => GARBLED.test(line)) + 1 : 0;
  if (line) throw new InputError(`${label}, line ${line}: the encoding is mixed or unknown. Save the file as UTF-8.`);
  return text;
}

function readBytes(path: string, label: string): Buffer | undefined {
  let fault: string;
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    if (!found) return undefined;
    if (!found.isFile()) fault = 'this is not a file. Put a text file there.';
    else if (found.size > MAX_MEGABYTES * 2 ** 20) fault = `the file is over ${MAX_MEGABYTES} MB. Shorten it.`;
    else return readFileSync(path);
  } catch (error) {
    fault = `cannot be read (${messageOf(error)}). Check its path and permissions.`;
  }
  throw new InputError(`${label}: ${fault}`);
}

function encodingOf(bytes: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252' {
  const mark = bytes.toString('hex', 0, 3);
  if (mark.startsWith('fffe')) return 'utf-16le';
  if (mark.startsWith('feff')) return 'utf-16be';
  return unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
}

/** In UTF-16 every ASCII character has a zero byte, on a side that tells the byte order. */
function unmarkedUtf16(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes.length % 2 !== 0 || !bytes.includes(0)) return undefined;
  // Alphabetic scripts have a low byte in every character. With fewer, this is UTF-8 with a stray zero.
  if (isUtf8(bytes) && bytes.filter((byte) => byte < 9).length < bytes.length / 4) return undefined;
  return plausibility(bytes, 'utf-16le') >= plausibility(bytes, 'utf-16be') ? 'utf-16le' : 'utf-16be';
}

/** Counts ASCII characters. White space counts double, because common kanji read backwards look like letters. */
function plausibility(bytes: Buffer, encoding: 'utf-16le' | 'utf-16be'): number {
  const text = iconv.decode(bytes, encoding);
  return (text.match(/[!-~]/g)?.length ?? 0) + 2 * (text.match(/[\r\n ]/g)?.length ?? 0);
}
