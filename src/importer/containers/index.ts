import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { InputError } from '../../domain/problem.ts';
import { peek } from '../chunks.ts';
import { readEntries } from '../read.ts';
import type { Entry, FileOptions } from '../types.ts';
import { readFolder, readZip } from './archive.ts';
import { listFolder } from './folder.ts';
import { gunzip } from './gzip.ts';
import { nameError, readMembers } from './members.ts';
import { detectContainer } from './signatures.ts';
import type { InputFile, Reading } from './types.ts';
import { completeLongPosts, findPostParts } from './x-archive.ts';
import { findListName } from './x-script.ts';

/** Enough for a zipped workbook. Each further level would multiply what a bomb unpacks to. */
const MAX_NESTING = 2;

/** Streams the records of a file or folder, however it is packed. What is wrong with the whole is an `InputError`. */
export async function* readInput(input: InputFile, options: FileOptions): AsyncIterable<Entry> {
  const stats = input.path === undefined ? undefined : statSync(input.path);
  try {
    if (input.path && stats?.isDirectory()) {
      const members = [...listFolder(input.path), ...listFolder(input.path, 'data')];
      yield* readFolder(members, readInside(input, options, 0));
    } else {
      // A named pipe has a path, but can be read only once.
      yield* unpack({ ...input, path: stats?.isFile() ? input.path : undefined }, options, 0);
    }
  } catch (error) {
    throw nameError(input.name, error);
  }
}

function readInside({ onProgress }: InputFile, options: FileOptions, depth: number): Reading {
  return { options, onProgress, readFile: (file, given) => unpack(file, given, depth) };
}

async function* unpack(
  input: InputFile,
  options: FileOptions,
  depth: number,
): AsyncIterable<Entry> {
  const { head, all, close } = await peek(input.bytes);
  const file = { ...input, bytes: all };
  try {
    const start = Buffer.concat(head);
    const container = detectContainer(start);
    if (container && depth >= MAX_NESTING)
      throw new InputError(`it is packed more than ${MAX_NESTING} times over. Unpack it first.`);

    if (container === 'gzip') {
      const name = file.name.replace(/\.gz(ip)?$/i, '');
      yield* unpack({ name, bytes: gunzip(file) }, options, depth + 1);
    } else if (container === 'zip') {
      const { openZip } = await import('./zip.ts');
      const zip = await openZip(file);
      try {
        yield* readZip(zip.members, readInside(file, options, depth + 1));
      } finally {
        zip.close();
      }
    } else if (file.path && findListName(start.toString('utf8', 0, 200))) {
      yield* readWithNeighbours(file, file.path, options);
    } else {
      yield* readEntries(file.bytes, file.name, options);
    }
  } finally {
    close();
  }
}

/** An X archive's `tweets.js` stands for all its parts. Any part takes its long posts from the notes beside it. */
function readWithNeighbours(
  file: InputFile,
  path: string,
  options: FileOptions,
): AsyncIterable<Entry> {
  const neighbours = listFolder(dirname(path));
  const parts = findPostParts(neighbours);
  const stem = /^(tweets?)\.js$/.exec(basename(path))?.[1];
  const laterParts = parts.filter(({ name }) => stem && name.startsWith(`${stem}-part`));
  async function* entries(): AsyncIterable<Entry> {
    yield* readEntries(file.bytes, file.name, options);
    yield* readMembers(laterParts, readInside(file, options, 0));
  }
  return completeLongPosts(entries(), neighbours);
}
