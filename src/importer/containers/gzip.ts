import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { checkUnpackedSize, damagedError } from './limits.ts';
import type { InputFile } from './types.ts';

export async function* gunzip({ bytes, path }: InputFile): AsyncIterable<Buffer> {
  // The checksum comes last. A first pass finds damage, or a bomb, before any record is used.
  if (path) for await (const _chunk of inflate(createReadStream(path)));
  yield* inflate(bytes);
}

async function* inflate(bytes: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const inflater = createGunzip({ chunkSize: 65_536 });
  let unpacked = 0;
  try {
    for await (const chunk of pipeline(Readable.from(bytes), inflater, () => {})) {
      unpacked += chunk.length;
      checkUnpackedSize(unpacked, inflater.bytesWritten);
      yield chunk;
    }
  } catch (error) {
    throw damagedError('gzip file', error);
  }
}
