import { Command, Option } from 'commander';
import { backtest as run, type Spike } from '../alerts/backtest.ts';
import { detectDateOrder } from '../importer/date-order.ts';
import { parseReadings } from '../importer/readings.ts';
import { readEntryTime } from '../importer/times.ts';
import type { FileOptions } from '../importer/types.ts';
import { formatJsonLines } from '../output/formats.ts';
import { collect } from '../util/iterate.ts';
import { formatNumber, pluralize } from '../util/wording.ts';
import {
  dateOrderOption,
  readFileEntries,
  timezoneOption,
  withReadingOptions,
} from './input-file.ts';
import { type Format, formatOption } from './options.ts';
import { colorize, print, printErr } from './print.ts';

type Options = FileOptions & { format: Format; valueColumn?: string };

export const backtest = withReadingOptions(new Command('backtest'))
  .description('run the spike detector over counts of posts')
  .argument('<file>', "a table of timestamp and value, or twarc's counts; - for standard input")
  .option('--value-column <name>', 'the column or key that holds the count')
  // As `import` calls its main column.
  .addOption(new Option('--text-column <name>').hideHelp())
  .option('--date-column <name>', 'the one that holds the date')
  .addOption(dateOrderOption())
  .addOption(timezoneOption())
  .addOption(formatOption(['table', 'jsonl']))
  .action(async (path: string, { format, valueColumn, ...options }: Options) => {
    const entries = await collect(
      readFileEntries(path, {
        ...options,
        counts: true,
        textColumn: valueColumn ?? options.textColumn,
        cure: 'Name them with --value-column and --date-column.',
      }),
    );
    const order = await detectDateOrder(entries, path, options.dateOrder);
    const readings = parseReadings(
      entries,
      path,
      (entry) => readEntryTime(entry, order, options.timezone).time,
    );
    const spikes = await collect(run(readings));
    await print(
      format === 'table'
        ? table(spikes)
        : formatJsonLines(spikes, ['at', 'kind', 'posts', 'usualPosts', 'minutes']),
    );
    printErr(`${pluralize(spikes.length, 'alert')} in ${pluralize(entries.length, 'row')}.`);
  });

function* table(spikes: Spike[]): Iterable<string> {
  const row = (at: string, ...cells: string[]): string =>
    [at.padEnd(20), ...cells.map((cell) => cell.padStart(9))].join('');
  if (spikes.length > 0) yield `${colorize('bold', row('at', 'posts', 'usual', 'minutes'))}\n`;
  for (const { at, posts, usualPosts, minutes } of spikes)
    yield `${row(`${at.slice(0, 19)}Z`, ...[posts, usualPosts, minutes].map(formatNumber))}\n`;
}
