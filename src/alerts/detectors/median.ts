/** Of two middle values the lower, so that of two days, one with an incident, the calm one counts. Zero for no values. */
export const pickLowerMedian = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) / 2)] ?? 0;
