import { Command } from 'commander';
import type { Text } from '../domain/ports/scorer.ts';
import { InputError, type Problem, quoteNames } from '../domain/problem.ts';
import { type Example, type Omission, readExamples } from '../evaluation/examples.ts';
import { describeMeanings, parseMeanings } from '../evaluation/labels.ts';
import { toAnswer, type Verdict } from '../evaluation/measures.ts';
import { describeVerdicts } from '../evaluation/report.ts';
import type { FileOptions } from '../importer/types.ts';
import { formatLines } from '../output/lines.ts';
import { formatCost } from '../output/spending.ts';
import { sanitizeForTerminal } from '../output/terminal.ts';
import type { Topic } from '../settings/topic.ts';
import { chunked, groupBy } from '../util/iterate.ts';
import { formatNumber, pluralize } from '../util/wording.ts';
import { askToSpend } from './ask-to-spend.ts';
import { EXIT } from './exit-codes.ts';
import { readFileEntries, withFileOptions } from './input-file.ts';
import { BATCH, type Judge, withJudge } from './judge.ts';
import { print, printErr, reportProblem } from './print.ts';
import { loadSettings } from './session.ts';

type Options = FileOptions & { labels?: string; topic?: string; yes?: boolean };

export const evaluate = withFileOptions(new Command('evaluate'))
  .description('measure the scorer on posts that you labelled, and store nothing')
  .argument('<file>', 'CSV, TSV, JSON or JSON Lines; - for standard input')
  .option('--label-column <name>', 'the one that holds your label')
  .option('--labels <meanings>', 'what unusual labels mean, as in 1=negative,2=positive')
  .option('--topic <name>', 'the topic that the posts are about, for a scorer that asks')
  .option('--yes', 'agree to the cost of a paid scorer')
  .action(async (path: string, options: Options) => {
    const settings = loadSettings();
    const { examples, skipped, meanings } = await readExamples(
      readFileEntries(path, { ...options, textsOnly: true, labelled: true }, 'Reading'),
      options.labels === undefined ? undefined : parseMeanings(options.labels),
    );
    const reading = describeMeanings(meanings);
    if (reading) printErr(sanitizeForTerminal(`Reading ${reading}.`));

    return withJudge(settings, async (judge) => {
      const topic = judge.knowsTopics ? chooseTopic(settings.topics, options.topic) : undefined;
      const toText = ({ text, language }: Example): Text => ({ text, language, topic });
      if (judge.budget) {
        const price = judge.estimate ?? judge.cost;
        const cost = examples.reduce((sum, one) => sum + (price?.(toText(one)) ?? 0), 0);
        const beyondBudget = 'The rest is left unscored.';
        const terms = { ...options, beyondBudget, isEstimate: judge.estimate !== undefined };
        const isAgreed = await askToSpend(judge.budget, cost, terms);
        if (!isAgreed) return printErr('Nothing was scored.');
      }

      const run = await scoreExamples(judge, examples, toText);
      await print(describe(run, skipped).map((line) => `${sanitizeForTerminal(line)}\n`));
      if (judge.knowsTopics && run.models.size > 0 && !run.knewTopic)
        printErr(
          'The scorer was told of no topic. Set MOODWIRE_ABOUT, or give the topic an `about`.',
        );
      if (judge.budget && run.billed > 0)
        printErr(`That took ${formatCost(run.billed, judge.budget)}.`);
      reportProblem(run.problem, 'Some posts were not scored. ');
      if (run.unscored.length === examples.length) process.exitCode = EXIT.failed;
    });
  });

/** Nothing where no topic has an `about`, which leaves the posts to `MOODWIRE_ABOUT`. */
function chooseTopic(topics: readonly Topic[], name?: string): string | undefined {
  const candidates = topics.filter((topic) => (name ? topic.name === name : topic.about));
  const [topic] = candidates;
  if (candidates.length > 1 || (name && !topic)) {
    const names = quoteNames(topics.map((one) => one.name));
    throw new InputError(`--topic: name the topic that the posts are about. There are: ${names}.`);
  }
  if (topic) printErr(`Taking the posts to be of the topic ${topic.name}.`);
  return topic?.name;
}

interface Run {
  verdicts: Verdict[];
  unscored: Omission[];
  /** How many posts each model scored. There are two when a filter sent some to the embedded one. */
  models: Map<string, number>;
  /** The scorer judged whether some post was about the topic. */
  knewTopic?: boolean;
  billed: number;
  problem?: Problem;
}

async function scoreExamples(
  judge: Judge,
  examples: readonly Example[],
  toText: (example: Example) => Text,
): Promise<Run> {
  const run: Run = { verdicts: [], unscored: [], models: new Map(), billed: 0 };
  for await (const batch of chunked(examples, BATCH)) {
    const { outcomes, billed, problem } = await judge.score(batch.map(toText));
    run.billed += billed;
    run.problem ??= problem;
    for (const [index, outcome] of outcomes.entries()) {
      const { line, label } = batch[index] as Example;
      run.verdicts.push({ label, answer: toAnswer(outcome) });
      if (outcome.status === 'unscored') {
        run.unscored.push({ line, reason: outcome.reason });
      } else {
        const model = `${outcome.scorer} (${outcome.modelVersion})`;
        run.knewTopic ||= outcome.relevant !== undefined;
        run.models.set(model, (run.models.get(model) ?? 0) + 1);
      }
    }
  }
  return run;
}

function describe({ verdicts, unscored, models }: Run, skipped: readonly Omission[]): string[] {
  const scored = verdicts.length - unscored.length;
  const rows = pluralize(verdicts.length + skipped.length, 'row');
  const omitted = groupBy([...unscored, ...skipped], ({ reason }) => reason);
  return [
    `${rows} read: ${formatNumber(scored)} scored, ${formatNumber(unscored.length)} unscored, ${formatNumber(skipped.length)} skipped.`,
    ...[...models].map(([model, count]) => `  ${formatNumber(count)} by ${model}`),
    ...[...omitted].map(([why, all]) => `  ${formatLines(all.map(({ line }) => line))}: ${why}`),
    ...(scored > 0 ? describeVerdicts(verdicts) : []),
  ];
}
