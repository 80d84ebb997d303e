import { Command } from 'commander';
import { backtest as run, type Spike } from '../alerts/backtest.ts';
import { detectDateOrder } from '../importer/date-order.ts';
import { parseReadings, READING_COLUMNS } from '../importer/readings.ts';
import type { DateOrder } from '../importer/types.ts';
import { formatJsonLines } from '../output/formats.ts';
import { collect } from '../util/iterate.ts';
import { formatNumber, pluralize } from '../util/wording.ts';
import { dateOrderOption, readFileEntries } from './input-file.ts';
import { type Format, formatOption } from './options.ts';
import { colorize, print, printErr } from './print.ts';

export const backtest = new Command('backtest')
  .description('run the spike detector over counts of posts')
  .argument('<file>', 'a CSV with the columns timestamp and value, oldest first')
  .addOption(formatOption(['table', 'jsonl']))
  .addOption(dateOrderOption())
  .action(
    async (path: string, { format, dateOrder }: { format: Format; dateOrder?: DateOrder }) => {
      const entries = await collect(readFileEntries(path, READING_COLUMNS));
      const spikes = await collect(
        run(parseReadings(entries, path, await detectDateOrder(entries, path, dateOrder))),
      );
      await print(
        format === 'table'
          ? table(spikes)
          : formatJsonLines(spikes, ['at', 'kind', 'posts', 'usualPosts', 'minutes']),
      );
      printErr(`${pluralize(spikes.length, 'alert')} in ${pluralize(entries.length, 'row')}.`);
    },
  );

function* table(spikes: Spike[]): Iterable<string> {
  const row = (at: string, ...cells: string[]): string =>
    [at.padEnd(20), ...cells.map((cell) => cell.padStart(9))].join('');
  if (spikes.length > 0) yield `${colorize('bold', row('at', 'posts', 'usual', 'minutes'))}\n`;
  for (const { at, posts, usualPosts, minutes } of spikes)
    yield `${row(`${at.slice(0, 19)}Z`, ...[posts, usualPosts, minutes].map(formatNumber))}\n`;
}
