import { Command } from 'commander';
import { InputError } from '../domain/problem.ts';
import { type ImportRules, toImportRows } from '../importer/posts.ts';
import { type Survey, survey } from '../importer/survey.ts';
import type { FileOptions, Layout } from '../importer/types.ts';
import { type ImportRow, importRows, priceImport } from '../pipeline/ingest/import.ts';
import { loadImportDate, saveImportDate } from '../pipeline/ingest/import-dates.ts';
import { upkeep } from '../pipeline/upkeep.ts';
import { topicName } from '../settings/topic.ts';
import { iso } from '../util/time.ts';
import { askToSpend } from './ask-to-spend.ts';
import { checkAnyPosts, describeImport, preview } from './import-report.ts';
import {
  dateOrderOption,
  describeLayout,
  measureFile,
  readFileEntries,
  withFileOptions,
} from './input-file.ts';
import { print, printErr, reportProblem } from './print.ts';
import { stopSignal, withApp } from './session.ts';

type Options = FileOptions & {
  topic?: string;
  retweets?: boolean;
  dryRun?: boolean;
  yes?: boolean;
};
type Dates = Pick<ImportRules, 'undated' | 'formerlyUndated'>;

export const importFile = withFileOptions(new Command('import'))
  .description("score and store a file's posts; importing it again adds nothing")
  .argument('<file>', 'CSV, Excel, JSON, text or an X archive, also zipped')
  .option('--date-column <name>', 'the one that holds the date, or none')
  .addOption(dateOrderOption())
  .option('--topic <name>', 'the topic to store them under; an export has its own')
  .option('--retweets', 'keep retweets')
  .option('--dry-run', 'show the columns and the first posts, and store nothing')
  .option('--yes', 'agree to the cost of a paid scorer')
  .action(async (path: string, options: Options) => {
    const { data: topic, error } = topicName.optional().safeParse(options.topic);
    if (error) throw new InputError(`--topic: ${error.issues[0]?.message}`);
    const found = await check(path, options);
    const { endTexts, formerEndTexts, exportedTopics } = found;
    const readRows = (doing: string, dates: Dates, topicToUse = topic): AsyncIterable<ImportRow> =>
      toImportRows(readFileEntries(path, { ...options, onLayout: undefined }, doing), {
        ...options,
        ...found,
        ...dates,
        topic: topicToUse,
      });

    const needsTopic = topic === undefined && exportedTopics.size === 0;
    if (options.dryRun) {
      if (endTexts.length > 0) printErr('Rows without a date are dated by the first import.');
      return preview(readRows('Reading', { undated: iso(Date.now()) }, needsTopic ? 'any' : topic));
    }
    if (needsTopic) throw new InputError('Give --topic, the topic to store the posts under.');

    return withApp(async (app) => {
      const undated = (await loadImportDate(app, topic ?? '', endTexts)) ?? iso(app.clock());
      const formerlyUndated = await loadImportDate(app, topic ?? '', formerEndTexts);
      if (endTexts.length > 0) printErr(`Rows without a date are dated ${undated}.`);
      const rows = (doing: string): AsyncIterable<ImportRow> =>
        readRows(doing, { undated, formerlyUndated });
      if (app.scorerBudget) {
        const cost = await priceImport(app, rows('Pricing'));
        const beyondBudget = 'The rest is scored on later days.';
        const terms = { ...options, beyondBudget, isEstimate: app.scorer.estimate !== undefined };
        const isAgreed = await askToSpend(app.scorerBudget, cost, terms);
        if (!isAgreed) return printErr('Nothing was imported.');
      }

      const stop = stopSignal();
      await saveImportDate(app, topic ?? '', endTexts, undated);
      const done = await importRows(app, rows('Importing'), { stop });
      await upkeep(app, { stop });
      await print(describeImport(done));
      reportProblem(done.problem, 'Some posts wait for a score. ');
      if (stop.aborted) throw new Error('Stopped early. Import the file again to go on.');
      checkAnyPosts(done.stored + done.alreadyThere, done.skipped);
    });
  });

/** Reads the whole file, and says how. */
async function check(path: string, options: Options): Promise<Survey> {
  if (measureFile(path) === undefined)
    throw new InputError('import reads its file twice, so save the pipe to a file first.');
  const layouts = new Set<string>();
  const onLayout = (layout: Layout): void => void layouts.add(describeLayout(layout));
  const entries = readFileEntries(path, { ...options, onLayout }, 'Checking');
  const found = await survey(entries, path, options);
  // They are what a dry run is for, and only a remark otherwise.
  for (const layout of layouts) {
    if (options.dryRun) await print([`${layout}\n`]);
    else printErr(layout);
  }
  if (found.assumesUtc)
    printErr('Times without a zone are read as UTC. If they are local, give --timezone.');
  if (options.topic && found.exportedTopics.size > 1 && !found.exportedTopics.has(options.topic))
    printErr(
      `The file's ${found.exportedTopics.size} topics become one. Leave out --topic to keep them apart.`,
    );
  return found;
}
