/** Row numbers, both ends included. */
export type Window = [first: number, last: number];

const PROBATION = 750;
const FALSE_ALERT = 0.11;

const sigmoid = (x: number): number => (x > 3 ? -1 : 2 / (1 + Math.exp(5 * x)) - 1);

/** What one series' alerts earn under the Numenta Anomaly Benchmark's standard profile. */
export function earned(alerts: number[], windows: Window[]): number {
  const counted = alerts.filter((row) => row >= PROBATION);
  let sum = 0;
  for (const [first, last] of windows) {
    const earliest = counted.find((row) => row >= first && row <= last);
    sum +=
      earliest === undefined
        ? -1
        : sigmoid(-(last - earliest + 1) / (last - first + 1)) / sigmoid(-1);
  }
  for (const row of counted) {
    const [first, last] = windows.findLast((window) => window[0] <= row) ?? [];
    if (first === undefined || last === undefined) sum -= FALSE_ALERT;
    else if (row > last) sum += FALSE_ALERT * sigmoid((row - last) / (last - first));
  }
  return sum;
}

export const scoreOf = (sum: number, windows: number): number =>
  (100 * (sum + windows)) / (2 * windows);
