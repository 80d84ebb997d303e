import { closeSync, fstatSync, openSync, writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { fromFdPromise, type Entry as ZipEntry, type ZipFile } from 'yauzl';
import { InputError } from '../../domain/problem.ts';
import { formatNumber } from '../../util/wording.ts';
import { checkRatio, checkUnpackedSize, damagedError } from './limits.ts';
import { openScratchFile } from './scratch.ts';
import type { InputFile, Member } from './types.ts';

/** An X archive has an entry for each picture that its owner ever posted. */
const MAX_ENTRIES = 1_000_000;

const MEDIA = /\.(jpe?g|png|gif|webp|svg|ico|heic|avif|mp[34]|m4[av]|mov|webm|ogg|wav)$/i;
const FOLDER_OR_JUNK = /\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store$|~\$)/;

export interface Zip {
  members: Member[];
  close(): void;
}

/** Lists a zip's files, but for media. None is ever written to disk by its name. */
export async function openZip({ path, bytes }: InputFile): Promise<Zip> {
  const descriptor = path ? openSync(path, 'r') : openScratchFile();
  let zip: ZipFile | undefined;
  const close = (): void => (zip ? zip.close() : closeSync(descriptor));
  try {
    // A zip's index is at its end, so one from a pipe is saved first.
    if (!path) for await (const chunk of bytes) writeFileSync(descriptor, chunk);
    zip = await fromFdPromise(descriptor, { autoClose: false });
    return { members: await listMembers(zip, fstatSync(descriptor).size), close };
  } catch (error) {
    close();
    throw damagedError('zip file or workbook', error);
  }
}

async function listMembers(zip: ZipFile, packed: number): Promise<Member[]> {
  if (zip.entryCount > MAX_ENTRIES)
    throw new InputError(
      `it holds more than ${formatNumber(MAX_ENTRIES)} files. Unpack the one with the posts.`,
    );
  const members: Member[] = [];
  let unpacked = 0;
  for await (const entry of zip.eachEntry()) {
    const { fileName: name, uncompressedSize: size } = entry;
    if (MEDIA.test(name) || FOLDER_OR_JUNK.test(name)) continue;
    // In all, since entries can share their packed bytes.
    unpacked += size;
    checkRatio(unpacked, packed);
    await checkName(zip, entry);

    let checked: Promise<void> | undefined;
    async function* read(): AsyncIterable<Buffer> {
      checked ??= checkEntry(zip, entry);
      await checked;
      yield* inflate(zip, entry);
    }
    members.push({ name, size, read });
  }
  return members;
}

/** Members are chosen by name, so a damaged name would hide one. A zip stores each name twice, and both must agree. */
async function checkName(zip: ZipFile, entry: ZipEntry): Promise<void> {
  const { fileName } = await zip.readLocalFileHeaderPromise(entry);
  const spell = (name: Buffer): string => name.toString('latin1').replaceAll('\\', '/');
  if (spell(fileName) !== spell(entry.fileNameRaw)) throw new Error('a file has two names');
}

/** Finds damage before any record is used. yauzl holds an entry to its stated size, but not to its checksum. */
async function checkEntry(zip: ZipFile, entry: ZipEntry): Promise<void> {
  if (entry.isEncrypted()) throw new InputError('it has a password. Unpack it first.');
  if (!entry.canDecodeFileData())
    throw new InputError('it is packed by another method than Deflate. Unpack it first.');
  checkUnpackedSize(entry.uncompressedSize, entry.compressedSize);

  let checksum = 0;
  for await (const chunk of inflate(zip, entry)) checksum = crc32(chunk, checksum);
  if (checksum !== entry.crc32) throw damagedError('zip file or workbook', 'wrong checksum');
}

async function* inflate(zip: ZipFile, entry: ZipEntry): AsyncIterable<Buffer> {
  try {
    yield* await zip.openReadStreamPromise(entry);
  } catch (error) {
    throw damagedError('zip file or workbook', error);
  }
}
