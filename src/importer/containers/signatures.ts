import { InputError } from '../../domain/problem.ts';

// Each pattern is tried on a file's first bytes, in hexadecimal.
const ZIP = /^504b(0304|0506|0708)/;
const GZIP = /^1f8b/;
const UNREAD: [signature: RegExp, what: string][] = [
  [
    /^d0cf11e0/,
    'an old Excel workbook (.xls), or one with a password. Save it as .xlsx or CSV, with no password',
  ],
  [/^.{514}7573746172(00|202000)/, 'a tar file. Unpack it first'],
  [/^377abcaf271c/, 'a 7z file. Unpack it first'],
  [/^526172211a07/, 'a RAR file. Unpack it first'],
  [/^425a683.314159/, 'a bzip2 file. Unpack it first'],
  [/^fd377a585a00/, 'an xz file. Unpack it first'],
  [/^28b52ffd/, 'a Zstandard file. Unpack it first'],
];

/** Tells a container by its first bytes, whatever its name, and refuses those that cannot be read. */
export function detectContainer(start: Buffer): 'zip' | 'gzip' | undefined {
  const hex = start.toString('hex', 0, 512);
  if (ZIP.test(hex)) return 'zip';
  if (GZIP.test(hex)) return 'gzip';
  const [, what] = UNREAD.find(([signature]) => signature.test(hex)) ?? [];
  if (what) throw new InputError(`this is ${what}.`);
  return undefined;
}
