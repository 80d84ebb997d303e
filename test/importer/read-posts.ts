import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { readInput } from '../../src/importer/containers/index.ts';
import { toImportRows } from '../../src/importer/posts.ts';
import { survey } from '../../src/importer/survey.ts';
import { collect } from '../../src/util/iterate.ts';

export const UNDATED = '2026-01-01T00:00:00.000Z';

function open(name: string, content: string | undefined, options: object) {
  const input =
    content === undefined
      ? { name, path: name, bytes: createReadStream(name) }
      : { name, bytes: Readable.from([Buffer.from(content)]) };
  return readInput(input, options);
}

export const surveyFile = (name: string, content?: string, options = {}) =>
  survey(open(name, content, options), name, options);

/** What `import` would store for a file, or for `content` under that name. */
export async function readRows(name: string, content?: string, options = {}) {
  const found = await surveyFile(name, content, options);
  const rules = { topic: 't', undated: UNDATED, ...options, ...found };
  return collect(toImportRows(open(name, content, options), rules));
}

export const readPosts = async (...call: Parameters<typeof readRows>) =>
  (await readRows(...call)).flatMap((row) => ('post' in row ? row.post : []));
