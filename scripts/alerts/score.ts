// Scores the spike detector over a grid of its constants, and leaving one series out: `npm run spikes -- DATA_FOLDER`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { detectSpike, SPIKE_RULE, type SpikeRule } from '../../src/alerts/detectors/spike.ts';
import { earned, scoreOf, type Window } from './nab.ts';
import { findAlertRows } from './replay.ts';

const TIMES_DAILY_RISE = [1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4];
const TIMES_NEARBY_PEAK = [3, 4, 5, 6, 8];

interface Series {
  name: string;
  windows: Window[];
  counts: Float64Array;
  /** The rows that are a spike under the grid's most lenient rule. No other rule can raise an alert elsewhere. */
  candidates: number[];
}

interface Outcome {
  name: string;
  windows: number;
  missed: number;
  alerts: number;
  outsideWindows: number;
  points: number;
}

function loadSeries(folder: string): Series[] {
  const labels: Record<string, [string, string][]> = JSON.parse(
    readFileSync(join(folder, 'windows.json'), 'utf8'),
  );
  const rule = {
    timesDailyRise: Math.min(...TIMES_DAILY_RISE),
    timesNearbyPeak: Math.min(...TIMES_NEARBY_PEAK),
  };
  return Object.entries(labels).map(([name, spans]) => {
    const rows: { timestamp: string; value: string }[] = parse(readFileSync(join(folder, name)), {
      columns: true,
    });
    const findRow = (time: string): number => rows.findIndex(({ timestamp }) => timestamp >= time);
    const windows = spans.map(([from, to]): Window => [findRow(from), findRow(to)]);
    const counts = Float64Array.from(rows, ({ value }) => Number(value));
    const candidates = [...counts.keys()].filter((row) =>
      detectSpike(counts, { end: row + 1, seen: 0, rule }),
    );
    return { name, windows, counts, candidates };
  });
}

function runRule({ name, windows, counts, candidates }: Series, rule: SpikeRule): Outcome {
  const alerts = findAlertRows(counts, rule, candidates);
  const holds = ([first, last]: Window, row: number): boolean => row >= first && row <= last;
  return {
    name,
    windows: windows.length,
    missed: windows.filter((window) => !alerts.some((row) => holds(window, row))).length,
    alerts: alerts.length,
    outsideWindows: alerts.filter((row) => !windows.some((window) => holds(window, row))).length,
    points: earned(alerts, windows),
  };
}

function scoreOutcomes(outcomes: Outcome[]): number {
  const points = outcomes.reduce((sum, outcome) => sum + outcome.points, 0);
  const windows = outcomes.reduce((sum, outcome) => sum + outcome.windows, 0);
  return scoreOf(points, windows);
}

function describeOutcome(outcome: Outcome): string {
  const { name, alerts, outsideWindows, missed, windows } = outcome;
  const score = scoreOutcomes([outcome]).toFixed(1);
  return `  ${name}: ${score}, ${alerts} alerts (${outsideWindows} outside a window), ${missed} of ${windows} missed`;
}

const [data] = process.argv.slice(2);
if (!data) throw new Error('Name the folder that holds volume/windows.json.');
const allSeries = loadSeries(join(data, 'volume'));

const grid = TIMES_NEARBY_PEAK.map((timesNearbyPeak) =>
  TIMES_DAILY_RISE.map((timesDailyRise) => {
    const rule = { timesDailyRise, timesNearbyPeak };
    return { rule, outcomes: allSeries.map((series) => runRule(series, rule)) };
  }),
);
const printRow = (cells: (string | number)[]): void => console.log(cells.join('\t'));
console.log('Score on all series, with timesDailyRise across and timesNearbyPeak down');
printRow(['', ...TIMES_DAILY_RISE]);
for (const [at, trials] of grid.entries()) {
  printRow([
    TIMES_NEARBY_PEAK[at] as number,
    ...trials.map(({ outcomes }) => scoreOutcomes(outcomes).toFixed(1)),
  ]);
}

console.log('\nEach series, under the rule that scores best on the others');
const heldOut = allSeries.map((series) => {
  const scoreOthers = (outcomes: Outcome[]): number =>
    scoreOutcomes(outcomes.filter(({ name }) => name !== series.name));
  const { rule } = grid
    .flat()
    .reduce((a, b) => (scoreOthers(b.outcomes) > scoreOthers(a.outcomes) ? b : a));
  const outcome = runRule(series, rule);
  console.log(`${describeOutcome(outcome)}, with ${JSON.stringify(rule)}`);
  return outcome;
});
console.log(`Leave-one-series-out score: ${scoreOutcomes(heldOut).toFixed(1)}`);

console.log(`\nEach series, under the rule in use: ${JSON.stringify(SPIKE_RULE)}`);
const inUse = allSeries.map((series) => runRule(series, SPIKE_RULE));
for (const outcome of inUse) console.log(describeOutcome(outcome));
console.log(`Score of the rule in use: ${scoreOutcomes(inUse).toFixed(1)}`);
