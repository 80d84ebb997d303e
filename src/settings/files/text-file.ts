import { readFileSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { getMessage, InputError } from '../../domain/problem.ts';
import { detectEncoding, GARBLED } from '../../util/encoding.ts';

const MAX_MEGABYTES = 1;

/** A small file's text, with `\n` line ends, however an editor saved it. Gives nothing if there is no such file. */
export function readTextFile(path: string, label: string): string | undefined {
  const bytes = readBytes(path, label);
  if (!bytes) return undefined;
  const encoding = detectEncoding(bytes);
  const text = iconv.decode(bytes, encoding).replace(/\r+\n|\r/g, '\n');
  if (text.includes('\0'))
    throw new InputError(`${label}: this is not a text file. Save it as plain UTF-8 text.`);

  const line =
    encoding === 'windows-1252' ? text.split('\n').findIndex((line) => GARBLED.test(line)) + 1 : 0;
  if (line)
    throw new InputError(
      `${label}, line ${line}: the encoding is mixed or unknown. Save the file as UTF-8.`,
    );
  return text;
}

function readBytes(path: string, label: string): Buffer | undefined {
  let fault: string;
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    if (!found) return undefined;
    if (!found.isFile()) fault = 'this is not a file. Put a text file there.';
    else if (found.size > MAX_MEGABYTES * 2 ** 20)
      fault = `the file is over ${MAX_MEGABYTES} MB. Shorten it.`;
    else return readFileSync(path);
  } catch (error) {
    fault = `cannot be read (${getMessage(error)}). Check its path and permissions.`;
  }
  throw new InputError(`${label}: ${fault}`);
}

/** For a file that a setting names. */
export function readRequiredFile(path: string, label: string): string {
  const text = readTextFile(path, label);
  if (text !== undefined) return text;
  throw new InputError(`${label}: there is no file ${path}. Correct the path, or unset it.`);
}
