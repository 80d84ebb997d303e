import { Command } from 'commander';
import { InputError } from '../domain/problem.ts';
import { toImportRows } from '../importer/posts.ts';
import { survey } from '../importer/survey.ts';
import type { FileOptions } from '../importer/types.ts';
import { formatLines } from '../output/lines.ts';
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
import { askToSpend } from './ask-to-spend.ts';
import { dateOrderOption, measureFile, readFileEntries, withFileOptions } from './input-file.ts';
import { print, printErr, reportProblem } from './print.ts';
import { stopSignal, withApp } from './session.ts';

type Options = FileOptions & { topic: string; retweets?: boolean; yes?: boolean };

export const importFile = withFileOptions(new Command('import'))
  .description("score and store a file's posts; importing it again adds nothing")
  .argument('<file>', 'CSV, Excel, JSON, text or an X archive, also zipped')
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
        const beyondBudget = 'The rest is scored on later days.';
        const terms = { ...options, beyondBudget, isEstimate: app.scorer.estimate !== undefined };
        const isAgreed = await askToSpend(app.scorerBudget, cost, terms);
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
  for (const [reason, lines] of skipped) yield `  ${formatLines(lines)}: ${reason}\n`;
}
