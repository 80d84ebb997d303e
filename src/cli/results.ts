import { Command } from 'commander';
import { COLUMNS, type Result } from '../domain/result.ts';
import { formatCsv, formatJsonLines } from '../output/formats.ts';
import { FilterInput, parseFilter } from '../queries/filter.ts';
import { listMatching } from '../queries/matching.ts';
import { chunked, take } from '../util/iterate.ts';
import { type Format, formatOption, wholeNumberOption } from './options.ts';
import { print, printErr } from './print.ts';
import { storedTable } from './result-table.ts';
import { withApp } from './session.ts';

const TABLE_ROWS = 20;

export const results = new Command('results').description('print stored results, newest first');
for (const [name, schema] of Object.entries(FilterInput.shape))
  results.option(`--${name} <value>`, schema.description);

results
  .option(
    '--limit <count>',
    `at most this many (default: ${TABLE_ROWS} in a table, else all)`,
    wholeNumberOption(1),
  )
  .addOption(formatOption())
  .action(({ format, limit, ...input }: { format: Format; limit?: number }) => {
    const filter = parseFilter(input, '--');
    return withApp(async (app) => {
      const rows = take(
        listMatching(app, filter),
        limit ?? (format === 'table' ? TABLE_ROWS : Infinity),
      );
      await print(
        format === 'table'
          ? table(rows)
          : { csv: formatCsv, jsonl: formatJsonLines }[format](rows, COLUMNS),
      );
    });
  });

async function* table(rows: AsyncIterable<Result>): AsyncIterable<string> {
  let layout: ReturnType<typeof storedTable> | undefined;
  for await (const chunk of chunked(rows, 200)) {
    if (!layout) {
      layout = storedTable(chunk.map((row) => row.topic));
      yield layout.header;
    }
    yield* chunk.map(layout.line);
  }
  if (!layout)
    printErr('No results. `moodwire poll` fetches some; if you gave filters, try without them.');
}
