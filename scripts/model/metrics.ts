import { likeliest, type Triple } from '../../src/scorers/embedded/model.ts';

/** The true label and the one given. An unscored post has none, and so counts as wrong. */
export type Verdict = [truth: number, given: number | undefined];

export const mean = (values: readonly number[]): number =>
  values.reduce((a, b) => a + b, 0) / values.length;
export const percent = (share: number): string => (100 * share).toFixed(1);

function perLabel(
  verdicts: readonly Verdict[],
  measure: (right: number, real: number, given: number) => number,
): number {
  return mean(
    [0, 1, 2].map((label) => {
      const real = verdicts.filter(([truth]) => truth === label);
      const given = verdicts.filter(([, one]) => one === label);
      return measure(real.filter(([, one]) => one === label).length, real.length, given.length);
    }),
  );
}

export const macroRecall = (verdicts: readonly Verdict[]): number =>
  perLabel(verdicts, (right, real) => right / real);

export const macroF1 = (verdicts: readonly Verdict[]): number =>
  perLabel(verdicts, (right, real, given) => (2 * right) / (real + given));

/** The mean gap between confidence and accuracy, over ten bands of confidence. */
export function calibrationError(
  results: readonly [truth: number, probabilities: Triple][],
): number {
  const gaps = new Map<number, number>();
  for (const [truth, probabilities] of results) {
    const confidence = Math.max(...probabilities);
    const band = Math.min(9, Math.floor(confidence * 10));
    gaps.set(band, (gaps.get(band) ?? 0) + confidence - Number(likeliest(probabilities) === truth));
  }
  return [...gaps.values()].reduce((sum, gap) => sum + Math.abs(gap), 0) / results.length;
}
