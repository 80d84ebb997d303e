import { createInterface } from 'node:readline/promises';
import { Command } from 'commander';
import type { App } from '../app/app.ts';
import { InputError } from '../domain/problem.ts';
import { postsOf } from '../importer/posts.ts';
import { survey } from '../importer/survey.ts';
import type { FileOptions } from '../importer/types.ts';
import {
  costOfImport,
  dateGivenTo,
  type ImportReport,
  importRows,
  type Row,
  rememberDate,
} from '../pipeline/ingest/import.ts';
import { PRICES } from '../pipeline/limits/budget.ts';
import { upkeep } from '../pipeline/upkeep.ts';
import { topicName } from '../settings/topic.ts';
import { iso } from '../util/time.ts';
import { counted, dollars, figure } from '../util/wording.ts';
import { dateOrderOption, entriesIn, sizeOf, withFileOptions } from './input-file.ts';
import { print, report, say } from './print.ts';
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
    if (sizeOf(path) === undefined)
      throw new InputError('import reads its file twice, so save the pipe to a file first.');
    const { dateOrder, landmarks } = await survey(entriesIn(path, options, 'Checking'), path, options.dateOrder);

    return withApp(async (app) => {
      const undated = (await dateGivenTo(app, topic, landmarks)) ?? iso(app.clock());
      if (landmarks.length > 0) say(`Rows without a date are dated ${undated}.`);
      const rows = (doing: string): AsyncIterable<Row> =>
        postsOf(entriesIn(path, options, doing), { ...options, topic, dateOrder, undated });
      if (app.scorer.cost && !(await agreed(app, await costOfImport(app, rows('Pricing')), options)))
        return say('Nothing was imported.');

      const stop = stopSignal();
      await rememberDate(app, topic, landmarks, undated);
      const done = await importRows(app, rows('Importing'), { stop });
      await upkeep(app, { stop });
      await print(describe(done));
      report(done.problem, 'Some posts wait for a score. ');
      if (stop.aborted) throw new Error('Stopped early. Import the file again to go on.');
    });
  });

async function agreed({ dailyRecords }: App, records: number, { yes }: Options): Promise<boolean> {
  if (records === 0) return true;
  say(`Scoring takes at most ${counted(records, 'text record')}: ${dollars(records * PRICES.records)} at list price.`);
  if (records > dailyRecords)
    say(`LANGUAGE_DAILY_RECORDS allows ${figure(dailyRecords)} a day. The rest is scored on later days.`);
  if (yes) return true;
  if (!process.stdin.isTTY) throw new InputError('Give --yes to agree to that, or set SCORER=embedded, which is free.');

  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await prompt.question('Go on? [y/N] ').catch(() => '');
  prompt.close();
  return /^y(es)?$/i.test(answer.trim());
}

function* describe({ read, stored, unscored, alreadyThere, skipped }: ImportReport): Iterable<string> {
  const total = [...skipped.values()].reduce((sum, lines) => sum + lines.length, 0);
  const without = unscored > 0 ? ` (${figure(unscored)} unscored)` : '';
  yield `${counted(read, 'row')} read: ${figure(stored)} stored${without}, ${figure(alreadyThere)} already there, ${figure(total)} skipped.\n`;
  for (const [reason, all] of skipped) {
    const lines = [...new Set(all)].sort((a, b) => a - b);
    const more = lines.length > LINES_SHOWN ? ` and ${figure(lines.length - LINES_SHOWN)} more` : '';
    yield `  ${figure(all.length)} at line${lines.length > 1 ? 's' : ''} ${lines.slice(0, LINES_SHOWN).join(', ')}${more}: ${reason}\n`;
  }
}
