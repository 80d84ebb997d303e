// How true a picture the default budget buys of topics of any size: `npm run sampling -- DATA_FOLDER`.
import '../../test/support/network-guard.mjs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { getMessage } from '../../src/domain/problem.ts';
import { type Column, formatReport, isBusy, LEGEND } from './report.ts';
import { mergeResults, type Results, SCENARIOS, type Scenario } from './results.ts';
import { runScenarios } from './scenarios.ts';
import { loadSeries, type Series } from './series.ts';
import { MAX_TOPICS } from './virtual-index.ts';

const MAX_SCALE = 1_000_000;

interface Flags {
  scale: number[];
  topics: number[];
  scenario: Scenario[];
  runs?: number;
  days: number;
  seed: number;
}

const wholeNumber =
  (most: number) =>
  (text: string): number => {
    const value = Number(text);
    if (Number.isInteger(value) && value >= 1 && value <= most) return value;
    throw new InvalidArgumentError(`Use a whole number from 1 to ${most}.`);
  };

function parseScenario(text: string): Scenario {
  const scenario = SCENARIOS.find((name) => name === text);
  if (scenario) return scenario;
  throw new InvalidArgumentError(`Use any of ${SCENARIOS.join(', ')}.`);
}

const listOption = <T>(
  flag: string,
  meaning: string,
  parse: (text: string) => T,
  usual: readonly T[],
): Option =>
  new Option(`${flag} <list>`, `${meaning}, with commas`)
    .argParser((text) => text.split(',').map(parse))
    .default(usual, usual.join(','));

const command: Command = new Command('npm run sampling --')
  .argument('<folder>', 'CSV files of posts for each five minutes, in a column "value"')
  .addOption(
    listOption('--scale', 'posts a day of each topic', wholeNumber(MAX_SCALE), [
      100,
      1000,
      6000,
      100_000,
      MAX_SCALE,
    ]),
  )
  .addOption(
    listOption('--topics', 'topics that share the budget', wholeNumber(MAX_TOPICS), [1, 5]),
  )
  .addOption(listOption('--scenario', 'what happens', parseScenario, SCENARIOS))
  .option(
    '--runs <number>',
    'runs at each size (default: 2 of one busy topic, and 1 of the rest)',
    wholeNumber(10_000),
  )
  .option('--days <number>', 'days measured in a run', wholeNumber(365), 2)
  .option(
    '--seed <number>',
    'of the first run; the others count on from it',
    wholeNumber(2 ** 31),
    1,
  )
  .parse();

function readFolder(folder: string): Series[] {
  try {
    return loadSeries(folder);
  } catch (error) {
    command.error(getMessage(error));
  }
}

const { scale, topics: topicCounts, scenario, runs, days, seed } = command.opts<Flags>();
const series = readFolder(command.args[0] as string);

for (const topics of topicCounts) {
  const columns: Column[] = [];
  for (const postsPerDay of scale) {
    const results: Results[] = [];
    const count = runs ?? (isBusy(topics, postsPerDay) ? 2 : 1);
    for (let run = 0; run < count; run++) {
      results.push(
        await runScenarios({ series, postsPerDay, topics, days, seed: seed + run }, scenario),
      );
    }
    columns.push({ postsPerDay, results: mergeResults(results) });
  }
  console.log(`${formatReport(topics, columns)}\n`);
}
console.log(LEGEND);
