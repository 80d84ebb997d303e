import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError } from '../domain/problem.ts';
import { detectEncoding, GARBLED } from '../util/encoding.ts';
import { countNewlines, peek } from './chunks.ts';

/** A stream of bytes as text, with `\n` line ends and no byte-order marks, however it was saved. */
export async function* decode(
  bytes: AsyncIterable<Buffer>,
  encoding?: string,
): AsyncIterable<string> {
  if (encoding && !iconv.encodingExists(encoding))
    throw new InputError('--encoding names no encoding that is known.');
  const { head, all } = await peek(bytes);
  const start = Buffer.concat(head);
  const known = encoding ?? detectWideEncoding(start);
  let held = '';
  for await (const chunk of known ? decodeAs(known, all) : decodeByLine(all)) {
    // Fixed-width exports pad with a few zeros, and what is no text at all has other controls too.
    if (chunk.includes('\0') && /(?![\0\s])\p{Cc}/u.test(chunk)) {
      throw new InputError('this is not a text file. Save it as UTF-8, or give --encoding.');
    }
    // The rest of a line end, or of a surrogate pair, may be in the next chunk.
    const text = held + chunk.replaceAll('\0', '');
    held = /\r+$|[\ud800-\udbff]$/.exec(text.slice(-2))?.[0] ?? '';
    // Files that were joined end to end have a mark at the start of each.
    yield text
      .slice(0, text.length - held.length)
      .replace(/\r{0,2}\n|\r/g, '\n')
      .replace(/^\ufeff+/gm, '');
  }
}

function detectWideEncoding(start: Buffer): string | undefined {
  if (/^(fffe0000|0000feff)/.test(start.toString('hex', 0, 4))) return 'utf-32';
  const encoding = detectEncoding(start.subarray(0, start.length & ~1));
  return encoding.startsWith('utf-16') ? encoding : undefined;
}

async function* decodeAs(encoding: string, chunks: AsyncIterable<Buffer>): AsyncIterable<string> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  for await (const chunk of chunks) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

/** A line is UTF-8 if it can be, and else Windows-1252. The first accent may come a gigabyte in. */
async function* decodeByLine(chunks: AsyncIterable<Buffer>): AsyncIterable<string> {
  let rest = Buffer.alloc(0);
  let line = 1;
  const decodeLines = (bytes: Buffer): string => {
    const text = isUtf8(bytes) ? bytes.toString() : decodeMixedLines(bytes, line);
    line += countNewlines(text);
    return text;
  };
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const cut = findLastBreak(bytes);
    rest = bytes.subarray(cut);
    yield decodeLines(bytes.subarray(0, cut));
  }
  yield decodeLines(rest);
}

/** After the last line end or, in a very long line, before the last byte that can start a character. */
function findLastBreak(bytes: Buffer): number {
  const lineEnd = bytes.lastIndexOf(0x0a) + 1;
  if (lineEnd > 0 || bytes.length < 65_536) return lineEnd;
  const start = bytes.findLastIndex((byte) => byte >> 6 !== 0b10);
  return Math.max(start, bytes.length - 4);
}

function decodeMixedLines(bytes: Buffer, firstLine: number): string {
  const lines = bytes.toString('latin1').split('\n');
  const decoded = lines.map((raw, index) => {
    const line = Buffer.from(raw, 'latin1');
    if (isUtf8(line)) return line.toString();
    const text = iconv.decode(line, 'windows-1252');
    if (!GARBLED.test(text)) return text;
    throw new InputError(
      `line ${firstLine + index} is neither UTF-8 nor Windows-1252. Save the file as UTF-8, or give --encoding.`,
    );
  });
  return decoded.join('\n');
}
