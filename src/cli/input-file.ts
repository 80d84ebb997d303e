import { createReadStream, statSync } from 'node:fs';
import { SingleBar } from 'cli-progress';
import { type Command, Option } from 'commander';
import { getMessage, InputError } from '../domain/problem.ts';
import { readEntries } from '../importer/read.ts';
import { type Entry, type FileOptions, INPUT_FORMATS } from '../importer/types.ts';

export const withFileOptions = (command: Command): Command =>
  command
    .addOption(
      new Option('--input <format>', "the file's format, if it is not found by itself").choices(
        INPUT_FORMATS,
      ),
    )
    .option('--encoding <name>', 'if it is not UTF-8, UTF-16 or Windows-1252')
    .option('--text-column <name>', 'the column or key that holds the text')
    .option('--id-column <name>', 'the one that holds the id')
    .option('--language-column <name>', 'the one that holds the language');

export const dateOrderOption = (): Option =>
  new Option('--date-order <order>', 'how to read 01/02/2026').choices(['dmy', 'mdy']);

/** Nothing for a pipe, which can be read only once. */
export function measureFile(path: string): number | undefined {
  if (path === '-') return undefined;
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found) throw new InputError(`${path}: there is no such file.`);
  if (found.isDirectory()) throw new InputError(`${path}: this is a folder. Name a file in it.`);
  return found.isFile() ? found.size : undefined;
}

/** A file's records, or standard input's. Given `doing`, a terminal gets a progress bar with that label. */
export async function* readFileEntries(
  path: string,
  options: FileOptions,
  doing?: string,
): AsyncIterable<Entry> {
  const size = measureFile(path);
  const format = `${doing} {bar} {percentage}%, {duration_formatted}`;
  const style = {
    format,
    clearOnComplete: true,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    linewrap: true,
  };
  const bar = doing && size && process.stderr.isTTY ? new SingleBar(style) : undefined;

  async function* bytes(): AsyncIterable<Buffer> {
    try {
      for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
        yield chunk;
        bar?.increment(chunk.length);
      }
    } catch (error) {
      throw new InputError(`it cannot be read (${getMessage(error)}).`);
    }
  }

  bar?.start(size ?? 0, 0);
  try {
    yield* readEntries(bytes(), path === '-' ? 'standard input' : path, options);
  } finally {
    bar?.stop();
  }
}
