import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gunzip, gzipSync } from 'node:zlib';
import type { Weights } from './model.ts';
import path from './weights-path.ts';

export const WEIGHTS_FILE = new URL(path, import.meta.url);

// The file is gzipped: the length of a JSON header, the header, and then these tables end to end.
const TABLES = ['commonness', 'valence', 'names', 'linear', 'vectors'] as const;

interface Header extends Pick<Weights, 'words' | 'steps' | 'blends'> {
  hidden: number[];
  output: number[];
  lengths: number[];
}

export function packWeights(weights: Weights): Buffer {
  const { words, steps, blends } = weights;
  const tables = TABLES.map((name) => new Uint8Array(weights[name]));
  const lengths = tables.map((table) => table.length);
  const header: Header = {
    words,
    steps,
    blends,
    hidden: [...weights.hidden],
    output: [...weights.output],
    lengths,
  };
  const json = Buffer.from(JSON.stringify(header));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(json.length);
  return gzipSync(Buffer.concat([length, json, ...tables]), { level: 9 });
}

export async function readWeights(): Promise<{ weights: Weights; version: string }> {
  const packed = await readFile(WEIGHTS_FILE);
  const bytes = await promisify(gunzip)(packed);
  let at = 4 + bytes.readUInt32LE();
  const { lengths, hidden, output, ...rest }: Header = JSON.parse(bytes.toString('utf8', 4, at));
  const tables = {} as Pick<Weights, (typeof TABLES)[number]>;
  for (const [index, name] of TABLES.entries()) {
    tables[name] = new Int8Array(bytes.buffer, bytes.byteOffset + at, lengths[index]);
    at += tables[name].length;
  }
  return {
    weights: {
      ...rest,
      ...tables,
      hidden: Float32Array.from(hidden),
      output: Float32Array.from(output),
    },
    version: `moodwire-${createHash('sha256').update(packed).digest('hex').slice(0, 8)}`,
  };
}
