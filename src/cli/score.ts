import { Command } from 'commander';
import { InputError, type Problem } from '../domain/problem.ts';
import { computeScore, type Result } from '../domain/result.ts';
import type { Entry, FileOptions } from '../importer/types.ts';
import { formatCsv, formatJsonLines } from '../output/formats.ts';
import { formatCost } from '../output/spending.ts';
import { chunked } from '../util/iterate.ts';
import { readFileEntries, withFileOptions } from './input-file.ts';
import { BATCH, type Judge, withJudge } from './judge.ts';
import { type Format, formatOption } from './options.ts';
import { print, printErr, reportProblem } from './print.ts';
import { resultTable } from './result-table.ts';
import { loadSettings } from './session.ts';

const COLUMNS = [
  ...['line', 'postId', 'text', 'status', 'sentiment', 'score', 'positive', 'neutral', 'negative'],
  ...['aspects', 'reason', 'language', 'scorer', 'modelVersion', 'relevant'],
] as (keyof Scored)[];

type Options = FileOptions & { format: Format; topic?: string };
type Scored = Partial<Result> & Pick<Entry, 'line' | 'text'>;

export const score = withFileOptions(new Command('score'))
  .description('score the texts in a file, and store nothing')
  .argument('<file>', 'CSV, Excel, JSON, text or an X archive, also zipped; - for standard input')
  .option('--topic <name>', 'the topic that the texts are about, for a scorer that asks')
  .addOption(formatOption())
  .action(async (path: string, { format, topic, ...options }: Options) => {
    // A bar would be torn up by results that go to the same terminal.
    const entries = readFileEntries(
      path,
      { ...options, textsOnly: true },
      process.stdout.isTTY ? undefined : 'Scoring',
    );
    const settings = loadSettings();
    if (topic !== undefined && !settings.topics.some(({ name }) => name === topic))
      throw new InputError('--topic: no topic of that name is set up. Check topics.json.');
    return withJudge(settings, (judge) => scoreAll(entries, judge, format, topic));
  });

async function scoreAll(
  entries: AsyncIterable<Entry>,
  judge: Judge,
  format: Format,
  topic?: string,
): Promise<void> {
  let count = 0;
  let billed = 0;
  let problem: Problem | undefined;
  async function* rows(): AsyncIterable<Scored> {
    for await (const batch of chunked(entries, BATCH)) {
      const scoring = await judge.score(batch.map((entry) => ({ ...entry, topic })));
      problem ??= scoring.problem;
      count += batch.length;
      billed += scoring.billed;
      for (const [index, { line, id: postId, text, fault }] of batch.entries()) {
        const outcome = scoring.outcomes[index];
        const verdict =
          outcome?.status === 'scored'
            ? { score: computeScore(outcome) }
            : { reason: fault ?? outcome?.reason };
        yield { line, postId, text, ...outcome, ...verdict };
      }
    }
  }
  await print(
    format === 'table'
      ? table(rows())
      : { csv: formatCsv, jsonl: formatJsonLines }[format](rows(), COLUMNS),
  );
  if (count === 0) printErr('There are no texts in it.');
  if (judge.budget && billed > 0) printErr(`That took ${formatCost(billed, judge.budget)}.`);
  reportProblem(problem, 'Some texts were not scored. ');
}

async function* table(rows: AsyncIterable<Scored>): AsyncIterable<string> {
  const layout = resultTable<Scored>([
    { title: 'line', width: 6, cell: (row) => String(row.line) },
  ]);
  let header = layout.header;
  for await (const row of rows) {
    yield header + layout.line(row);
    header = '';
  }
}
