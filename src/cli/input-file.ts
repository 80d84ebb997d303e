import { createReadStream, statSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { excerpt, getMessage, InputError } from '../domain/problem.ts';
import { readInput } from '../importer/containers/index.ts';
import { type Entry, type FileOptions, INPUT_FORMATS, type Layout } from '../importer/types.ts';
import { isZone } from '../importer/zones.ts';
import { sanitizeForTerminal } from '../output/terminal.ts';
import { printErr } from './print.ts';
import { createProgressBar } from './progress-bar.ts';

/** The flags that say how a file is read, whatever it holds. */
export const withReadingOptions = (command: Command): Command =>
  command
    .addOption(
      new Option('--input <format>', "the file's format, if it is not found by itself").choices(
        INPUT_FORMATS,
      ),
    )
    .option('--encoding <name>', 'if it is not UTF-8, UTF-16 or Windows-1252')
    .option('--sheet <name>', "the workbook's sheet, if several could hold the posts");

export const withFileOptions = (command: Command): Command =>
  withReadingOptions(command)
    .option('--text-column <name>', "the text's column: a name, a number from 1, or a path")
    .option('--id-column <name>', 'the one that holds the id')
    .option('--language-column <name>', 'the one that holds the language')
    .addOption(timezoneOption());

export const timezoneOption = (): Option =>
  new Option('--timezone <zone>', 'the zone of times that name none (default: UTC)').argParser(
    (zone) => {
      if (isZone(zone)) return zone;
      throw new InvalidArgumentError(
        'Give a name such as Europe/Berlin, or an offset such as +02:00.',
      );
    },
  );

export function describeLayout({ columns, undone }: Layout): string {
  const chosen = columns.map(([field, name]) => `${field} from ${JSON.stringify(excerpt(name))}`);
  const cleaned = undone.length > 0 ? ` Undone in the text: ${undone.join(', ')}.` : '';
  return sanitizeForTerminal(`Columns: ${chosen.join(', ')}.${cleaned}`);
}

export const dateOrderOption = (): Option =>
  new Option('--date-order <order>', 'how to read 01/02/2026').choices(['dmy', 'mdy']);

/** Nothing for a pipe, which can be read only once. */
export function measureFile(path: string): number | undefined {
  if (path === '-') return undefined;
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found) throw new InputError(`${path}: there is no such file.`);
  return found.isFile() || found.isDirectory() ? found.size : undefined;
}

/** A file's records, or standard input's. Given `doing`, a terminal gets a progress bar with that label. */
export async function* readFileEntries(
  path: string,
  options: FileOptions,
  doing?: string,
): AsyncIterable<Entry> {
  const size = measureFile(path);
  const bar = doing && size && process.stderr.isTTY ? createProgressBar(doing) : undefined;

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

  function onLayout(layout: Layout): void {
    if (layout.isTextGuessed) printErr(`${bar ? '\n' : ''}${describeLayout(layout)}`);
  }

  bar?.start(size ?? 0, 0);
  try {
    const where = path === '-' ? { name: 'standard input' } : { name: path, path };
    const onProgress = (share: number) => bar?.update(share * (size ?? 0));
    yield* readInput({ ...where, bytes: bytes(), onProgress }, { onLayout, ...options });
  } finally {
    bar?.stop();
  }
}
