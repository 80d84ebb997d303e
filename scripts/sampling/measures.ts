// The rows of the table: what each measures, and its target.
import { formatNumber } from '../../src/util/wording.ts';
import type { Reading } from './readings.ts';
import type { Findings, Results } from './results.ts';
import { quantile, sum } from './statistics.ts';
import { INCIDENTS, type IncidentKind } from './topic.ts';

export interface Measure {
  label: string;
  /** NaN if no run bears on it. */
  compute(results: Results): number;
  format(value: number): string;
  target?: Target;
}

interface Target {
  least?: number;
  most?: number;
  /** `busy`: one topic that has several times its budget. `fitting`: topics that their budget can read whole. */
  holdsFor: 'all' | 'busy' | 'fitting';
}

const DAYS_A_MONTH = 30;
const CALM = ['quiet', 'wandering', 'bursts'] as const;
const MOOD_NAMES = { quiet: 'steady mood', wandering: 'wandering mood', bursts: 'mood in bursts' };

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const points = (share: number): string => `${(100 * share).toFixed(1)} pt`;
const decimal = (value: number): string => value.toFixed(1);
const minutes = (value: number): string =>
  value === Infinity ? 'none' : `${Math.ceil(value)} min`;

const worst = (values: number[]): number => quantile(values, 1);
const shareOf = <T>(items: T[], test: (item: T) => boolean): number =>
  items.filter(test).length / items.length;
const gather = <T>(results: Results, pick: (findings: Findings) => T[]): T[] =>
  Object.values(results).flatMap(pick);
const volumeErrors = (readings: Reading[]): number[] =>
  readings.map(({ volumeError }) => volumeError);
const shares = (readings: Reading[]) => readings.flatMap(({ share }) => share ?? []);
const coverage = (readings: Reading[]): number =>
  shareOf(shares(readings), ({ holdsTruth }) => holdsTruth);

const VOLUME: Measure[] = [
  {
    label: "Hour's volume, worst error",
    compute: (results) => worst(volumeErrors(gather(results, ({ hours }) => hours))),
    format: percent,
    target: { most: 0.1, holdsFor: 'all' },
  },
  {
    label: '  hours within 10%',
    compute: (results) =>
      shareOf(volumeErrors(gather(results, ({ hours }) => hours)), (error) => error <= 0.1),
    format: percent,
  },
  {
    label: "Day's volume, worst error",
    compute: (results) => worst(volumeErrors(gather(results, ({ days }) => days))),
    format: percent,
    target: { most: 0.03, holdsFor: 'all' },
  },
];

const widthOf = (readings: Reading[]): number => worst(shares(readings).map(({ width }) => width));

const SHARE: Measure[] = [
  {
    label: "Day's negative share, worst error",
    compute: (results) =>
      worst(shares(gather(results, ({ days }) => days)).map(({ error }) => error)),
    format: points,
  },
  {
    label: '  widest interval',
    compute: (results) => widthOf(CALM.flatMap((name) => results[name].days)),
    format: points,
    target: { most: 0.11, holdsFor: 'busy' },
  },
  {
    label: '  widest after an incident',
    compute: ({ outage, turn }) => widthOf([...outage.days, ...turn.days]),
    format: points,
  },
  {
    label: '  interval holds the truth',
    compute: (results) => coverage(gather(results, ({ days }) => days)),
    format: percent,
    target: { least: 0.9, holdsFor: 'all' },
  },
  ...CALM.map(
    (name): Measure => ({
      label: `    ${MOOD_NAMES[name]}`,
      compute: (results) => coverage(results[name].days),
      format: percent,
      target: { least: 0.9, holdsFor: 'all' },
    }),
  ),
  {
    label: "Hour's interval holds the truth",
    compute: (results) => coverage(gather(results, ({ hours }) => hours)),
    format: percent,
  },
  {
    label: '  days read',
    compute: (results) => gather(results, ({ days }) => days).length || Number.NaN,
    format: formatNumber,
  },
];

function measureIncident(kind: IncidentKind, name: string, most: number): Measure[] {
  const delays = (results: Results): number[] =>
    results[kind].detections.map((each) => each.minutes);
  const sharesGiven = (results: Results): number[] =>
    results[kind].detections.flatMap(({ alert }) => alert?.figures?.negativeShare ?? []);
  return [
    {
      label: `${name}, median delay`,
      compute: (results) => quantile(delays(results), 0.5),
      format: minutes,
    },
    {
      label: '  90th percentile',
      compute: (results) => quantile(delays(results), 0.9),
      format: minutes,
      target: { most, holdsFor: 'busy' },
    },
    {
      label: `  share given for ${100 * INCIDENTS[kind].negativeShare}%, median`,
      compute: (results) => quantile(sharesGiven(results), 0.5),
      format: percent,
    },
    {
      label: '    10th percentile',
      compute: (results) => quantile(sharesGiven(results), 0.1),
      format: percent,
    },
    {
      label: '  incidents',
      compute: (results) => delays(results).length || Number.NaN,
      format: formatNumber,
    },
  ];
}

function countMonthly(
  runs: Findings[],
  test: (alert: Findings['alerts'][number]) => boolean,
): number {
  const days = sum(runs.map((run) => run.daysWatched));
  return (DAYS_A_MONTH * runs.flatMap(({ alerts }) => alerts).filter(test).length) / days;
}

const calmRuns = (results: Results): Findings[] => CALM.map((name) => results[name]);

const FALSE_ALERTS: Measure[] = [
  ...CALM.map(
    (name): Measure => ({
      label: `False alerts a month, ${MOOD_NAMES[name]}`,
      compute: (results) => countMonthly([results[name]], ({ isFalse }) => isFalse),
      format: decimal,
      target: { most: 1, holdsFor: 'busy' },
    }),
  ),
  {
    label: '"blind" alerts a month',
    compute: (results) => countMonthly(calmRuns(results), ({ kind }) => kind === 'blind'),
    format: decimal,
    target: { most: 0, holdsFor: 'all' },
  },
  {
    label: '  days watched',
    compute: (results) =>
      sum(calmRuns(results).map(({ daysWatched }) => daysWatched)) || Number.NaN,
    format: formatNumber,
  },
];

const dearestDay = (bills: Findings['bills']): number =>
  worst(bills.map(({ posts, counts, budget }) => (posts + counts) / budget));

const listBills = (results: Results): Findings['bills'] =>
  gather(results, (findings) => (findings === results.crashes ? [] : findings.bills));

const SPENDING: Measure[] = [
  {
    label: 'Dearest day, of the budget',
    compute: (results) => dearestDay(listBills(results)),
    format: percent,
    target: { most: 1, holdsFor: 'all' },
  },
  {
    label: '  with crashes',
    compute: ({ crashes }) => dearestDay(crashes.bills),
    format: percent,
    target: { most: 1, holdsFor: 'all' },
  },
  {
    label: '  crashes',
    compute: ({ crashes }) => crashes.crashes || Number.NaN,
    format: formatNumber,
  },
  {
    label: 'Posts bought twice, worst day',
    compute: (results) => worst(listBills(results).map(({ repeats }) => repeats)),
    format: formatNumber,
    target: { most: 0, holdsFor: 'all' },
  },
  {
    label: '  with crashes',
    compute: ({ crashes }) => worst(crashes.bills.map(({ repeats }) => repeats)),
    format: formatNumber,
  },
  {
    label: 'Counts bought, median day',
    compute: (results) =>
      quantile(
        calmRuns(results).flatMap(({ bills }) => bills.map(({ counts }) => counts)),
        0.5,
      ),
    format: formatNumber,
    target: { most: 10, holdsFor: 'fitting' },
  },
];

export const MEASURES = [
  ...VOLUME,
  ...SHARE,
  ...measureIncident('outage', 'Outage', 20),
  ...measureIncident('turn', 'Change of mood', 45),
  ...FALSE_ALERTS,
  ...SPENDING,
];
