// Prints the measures beside their targets.
import { formatNumber, pluralize } from '../../src/util/wording.ts';
import { MEASURES, type Measure } from './measures.ts';
import { mergeResults, type Results } from './results.ts';

/** The targets for intervals and alerts are set for one topic of this many posts a day, or more. */
const BUSY = 6000;
/** Half of the default budget, which leaves room for a busy day. */
const FITTING = 500;

export const isBusy = (topics: number, postsPerDay: number): boolean =>
  topics === 1 && postsPerDay >= BUSY;

export interface Column {
  postsPerDay: number;
  results: Results;
}

export const LEGEND = [
  '* misses its target. A share or a rate of few days or incidents may miss by chance, so judge it by the last column.',
  `Widths, delays and false alerts have a target for one topic of ${formatNumber(BUSY)} posts a day or more,`,
  `and counts for topics that have ${FITTING} or fewer between them.`,
].join('\n');

/** One column for each size of topic, and one for the busy sizes together. */
export function formatReport(topics: number, sizes: readonly Column[]): string {
  const columns = sizes.map((size) => ({ ...size, heading: formatNumber(size.postsPerDay) }));
  const busy = sizes.filter(({ postsPerDay }) => postsPerDay >= BUSY);
  if (busy.length > 1) {
    const results = mergeResults(busy.map((size) => size.results));
    columns.push({ postsPerDay: BUSY, results, heading: `${formatNumber(BUSY)} up` });
  }

  const headings = columns.map(({ heading }) => `${heading} `);
  const rows = MEASURES.map((measure) => ({
    measure,
    cells: columns.map((column) => formatCell(measure, topics, column)),
  }))
    .filter(({ cells }) => cells.some(Boolean))
    .map(({ measure, cells }) => formatRow(measure.label, formatTarget(measure), cells));
  return [
    formatRow(`${pluralize(topics, 'topic')}, by posts a day each`, 'Target', headings),
    ...rows,
  ].join('\n');
}

const formatRow = (label: string, target: string, cells: string[]): string =>
  [label.padEnd(38), target.padEnd(10), ...cells.map((cell) => cell.padStart(11))]
    .join('')
    .trimEnd();

function formatTarget({ target, format }: Measure): string {
  if (target?.least !== undefined) return `≥ ${format(target.least)}`;
  return target?.most === undefined ? '' : `≤ ${format(target.most)}`;
}

function formatCell(
  { compute, format, target }: Measure,
  topics: number,
  { postsPerDay, results }: Column,
): string {
  const value = compute(results);
  if (Number.isNaN(value)) return '';
  if (!target) return `${format(value)} `;

  const applies = {
    all: true,
    busy: isBusy(topics, postsPerDay),
    fitting: topics * postsPerDay <= FITTING,
  };
  const { least = -Infinity, most = Infinity, holdsFor } = target;
  const misses = applies[holdsFor] && (value < least || value > most);
  return `${format(value)}${misses ? '*' : ' '}`;
}
