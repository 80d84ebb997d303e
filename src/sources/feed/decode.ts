import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { detectEncoding, GARBLED } from '../../util/encoding.ts';

/** What servers and templates say when nobody has told them anything. */
const DEFAULT_LABEL = /^(utf-?(8|16|32).*|(us-)?ascii|iso-?8859-1|latin-?1|(windows-|cp)1252)$/i;
const GUESS_FROM_BYTES = 64 * 1024;

/** A feed's text. The bytes are believed before any label, since labels are often wrong. */
export function decodeFeed(bytes: Buffer, contentType: string): string {
  const detected = detectEncoding(bytes);
  if (detected !== 'windows-1252') return iconv.decode(bytes, detected);

  const head = bytes.toString('latin1', 0, 200);
  const labels = [/charset=["']?([\w-]+)/i.exec(contentType), /encoding=["']([\w-]+)/i.exec(head)]
    .flatMap((match) => match?.[1] ?? [])
    .filter((label) => !DEFAULT_LABEL.test(label));
  if (isDamagedUtf8(bytes)) return iconv.decode(bytes, 'utf-8');
  return decodeWithFirstFit(bytes, labels) ?? decodeUnlabelled(bytes);
}

/** As when a summary was cut in the middle of a character. */
function isDamagedUtf8(bytes: Buffer): boolean {
  const text = bytes.toString();
  const broken = text.match(/\uFFFD/g)?.length ?? 0;
  return text.replace(/[\p{ASCII}\uFFFD]+/gu, '').length > 2 * broken;
}

function decodeUnlabelled(bytes: Buffer): string {
  const western = iconv.decode(bytes, 'windows-1252');
  if (!GARBLED.test(western)) return western;
  // Markup would pass for English.
  const prose = bytes.toString('latin1').match(/[^<>"]+/g) ?? [];
  const sample = prose.filter((part) => /\P{ASCII}/u.test(part)).join(' ');
  const guesses = analyse(Buffer.from(sample.slice(0, GUESS_FROM_BYTES), 'latin1'));
  const names = guesses.map(({ name }) => name).filter((name) => !DEFAULT_LABEL.test(name));
  const isWestern = /1252|8859-1$/.test(guesses[0]?.name ?? '');
  return (isWestern ? undefined : decodeWithFirstFit(bytes, names)) ?? western;
}

function decodeWithFirstFit(bytes: Buffer, encodings: string[]): string | undefined {
  for (const encoding of encodings) {
    if (!iconv.encodingExists(encoding)) continue;
    const text = iconv.decode(bytes, encoding);
    if (!text.includes('\uFFFD')) return text;
  }
  return undefined;
}
