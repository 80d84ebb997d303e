import { formatList, formatNumber, pluralize } from '../util/wording.ts';
import { LABELS, type Label } from './labels.ts';
import {
  type Answer,
  type Measure,
  measureAccuracy,
  measureMacroRecall,
  measureShare,
  type Verdict,
} from './measures.ts';

/** The lines that `evaluate` prints. One post at least must have been scored. */
export function describeVerdicts(verdicts: readonly Verdict[]): string[] {
  const scored = verdicts.filter(({ answer }) => answer !== 'unscored');
  const blocks = [
    align([
      ['Accuracy', ...formatMeasure(measureAccuracy(scored))],
      ['Macro recall', ...formatMeasure(measureMacroRecall(scored))],
    ]),
    ['Your labels down, the answers across:', ...align(tabulateConfusion(verdicts))],
    align(tabulateShares(scored)),
    listCaveats(verdicts, scored),
  ];
  return blocks.filter((lines) => lines.length > 0).flatMap((lines) => ['', ...lines]);
}

const formatPercent = (share?: number): string =>
  share === undefined ? '-' : `${(100 * share).toFixed(1)}%`;

const formatMeasure = ({ share, low, high }: Measure): string[] => [
  formatPercent(share),
  `(95% interval: ${formatPercent(low)} to ${formatPercent(high)})`,
];

const isLabelled = (verdicts: readonly Verdict[], label: Answer): boolean =>
  verdicts.some((verdict) => verdict.label === label);

const countAnswers = (verdicts: readonly Verdict[], answer: Answer): number =>
  verdicts.filter((verdict) => verdict.answer === answer).length;

const occurs = (verdicts: readonly Verdict[], answer: Answer): boolean =>
  isLabelled(verdicts, answer) || countAnswers(verdicts, answer) > 0;

function tabulateConfusion(verdicts: readonly Verdict[]): string[][] {
  const answers = [...LABELS, 'unscored' as const].filter((answer) => occurs(verdicts, answer));
  const toRow = (label: Label): string[] => {
    const own = verdicts.filter((verdict) => verdict.label === label);
    const scored = own.filter(({ answer }) => answer !== 'unscored');
    const recall = scored.length > 0 ? measureAccuracy(scored).share : undefined;
    const counts = answers.map((answer) => formatNumber(countAnswers(own, answer)));
    return [label, ...counts, formatPercent(recall)];
  };
  const labels = LABELS.filter((label) => isLabelled(verdicts, label));
  return [['', ...answers, 'recall'], ...labels.map(toRow)];
}

function tabulateShares(scored: readonly Verdict[]): string[][] {
  const labels = scored.map(({ label }) => label);
  const answers = scored.map(({ answer }) => answer);
  const rows = LABELS.filter((label) => occurs(scored, label)).map((label) => [
    label,
    formatPercent(measureShare(labels, label)),
    formatPercent(measureShare(answers, label)),
  ]);
  return [['Share', 'true', 'counted'], ...rows];
}

function listCaveats(verdicts: readonly Verdict[], scored: readonly Verdict[]): string[] {
  const caveats: string[] = [];
  const unlabelled = LABELS.filter((one) => occurs(scored, one) && !isLabelled(verdicts, one));
  if (unlabelled.length > 0) {
    const count = unlabelled.reduce((sum, label) => sum + countAnswers(scored, label), 0);
    caveats.push(
      `Your labels lack ${formatList(unlabelled)}, which makes ${pluralize(count, 'answer')} wrong.`,
    );
  }
  if (scored.length < verdicts.length) {
    const accuracy = formatPercent(measureAccuracy(verdicts).share);
    caveats.push(
      `The figures leave out ${pluralize(verdicts.length - scored.length, 'unscored post')}. With unscored as wrong, accuracy is ${accuracy}.`,
    );
  }
  return caveats;
}

/** The first column to the left, and the others to the right. */
function align(rows: readonly string[][]): string[] {
  const measureWidth = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(measureWidth(0)) : cell.padStart(measureWidth(column));
  return rows.map((row) => row.map(pad).join('  '));
}
