import { createInterface } from 'node:readline/promises';
import { Command } from 'commander';
import type { Budget } from '../domain/ports/budget.ts';
import { InputError } from '../domain/problem.ts';
import { toImportRows } from '../importer/posts.ts';
import { survey } from '../importer/survey.ts';
import type { FileOptions } from '../importer/types.ts';
import { formatCost } from '../output/spending.ts';
import {
  type ImportReport,
  type ImportRow,
  importRows,
  loadImportDate,
  priceImport,
  saveImportDate,
} from '../pipeline/ingest/import.ts';
import { upkeep } from '../pipeline/upkeep.ts';
import { topicName } from '../settings/topic.ts';
import { iso } from '../util/time.ts';
import { formatNumber, pluralize } from '../util/wording.ts';
import { dateOrderOption, measureFile, readFileEntries, withFileOptions } from './input-file.ts';
import { print, printErr, reportProblem } from './print.ts';
import { stopSignal, withApp } from './session.ts';

const LINES_SHOWN = 10;

type Options = FileOptions & { topic: string; retweets?: boolean; yes?: boolean };

export const importFile = withFileOptions(new Command('import'))
  .description("score and store a file's posts; importing it again adds nothing")
  .argument('<file>', 'CSV, TSV, JSON, JSON Lines, text, X pages or tweets.js')
  .option('--date-column <name>', 'the one that holds the date, or none')
  .addOption(dateOrderOption())
  .requiredOption('--topic <name>', 'the topic to store them under')
  .option('--retweets', 'keep retweets')
  .option('--yes', 'agree to the cost of a paid scorer')
  .action(async (path: string, options: Options) => {
    const { data: topic, error } = topicName.safeParse(options.topic);
    if (error) throw new InputError(`--topic: ${error.issues[0]?.message}`);
    if (measureFile(path) === undefined)
      throw new InputError('import reads its file twice, so save the pipe to a file first.');
    const { dateOrder, endTexts } = await survey(
      readFileEntries(path, options, 'Checking'),
      path,
      options.dateOrder,
    );

    return withApp(async (app) => {
      const undated = (await loadImportDate(app, topic, endTexts)) ?? iso(app.clock());
      if (endTexts.length > 0) printErr(`Rows without a date are dated ${undated}.`);
      const rows = (doing: string): AsyncIterable<ImportRow> =>
        toImportRows(readFileEntries(path, options, doing), {
          ...options,
          topic,
          dateOrder,
          undated,
        });
      if (app.scorerBudget) {
        const cost = await priceImport(app, rows('Pricing'));
        const isAgreed = await askToSpend(app.scorerBudget, cost, options);
        if (!isAgreed) return printErr('Nothing was imported.');
      }

      const stop = stopSignal();
      await saveImportDate(app, topic, endTexts, undated);
      const done = await importRows(app, rows('Importing'), { stop });
      await upkeep(app, { stop });
      await print(describe(done));
      reportProblem(done.problem, 'Some posts wait for a score. ');
      if (stop.aborted) throw new Error('Stopped early. Import the file again to go on.');
    });
  });

async function askToSpend(budget: Budget, cost: number, { yes }: Options): Promise<boolean> {
  if (cost === 0) return true;
  printErr(`Scoring takes at most ${formatCost(cost, budget)}.`);
  if (cost > budget.daily) {
    printErr(
      `${budget.setting} allows ${formatNumber(budget.daily)} a day. The rest is scored on later days.`,
    );
  }
  if (yes) return true;
  if (!process.stdin.isTTY)
    throw new InputError('Give --yes to agree to that, or set SCORER=embedded, which is free.');

  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await prompt.question('Go on? [y/N] ').catch(() => '');
  prompt.close();
  return /^y(es)?$/i.test(answer.trim());
}

function* describe({
  read,
  stored,
  unscored,
  alreadyThere,
  skipped,
}: ImportReport): Iterable<string> {
  const total = [...skipped.values()].reduce((sum, lines) => sum + lines.length, 0);
  const without = unscored > 0 ? ` (${formatNumber(unscored)} unscored)` : '';
  yield `${pluralize(read, 'row')} read: ${formatNumber(stored)} stored${without}, ${formatNumber(alreadyThere)} already there, ${formatNumber(total)} skipped.\n`;
  for (const [reason, all] of skipped) {
    const lines = [...new Set(all)].sort((a, b) => a - b);
    const more =
      lines.length > LINES_SHOWN ? ` and ${formatNumber(lines.length - LINES_SHOWN)} more` : '';
    yield `  ${formatNumber(all.length)} at line${lines.length > 1 ? 's' : ''} ${lines.slice(0, LINES_SHOWN).join(', ')}${more}: ${reason}\n`;
  }
}
