export const sum = (values: readonly number[]): number =>
  values.reduce((total, value) => total + value, 0);

/** The least value that `share` of the values do not exceed. NaN if there are none. */
export const quantile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)] ?? Number.NaN;
