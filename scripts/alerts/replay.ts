import { detectSpike, SPIKE_RULE, type SpikeRule } from '../../src/alerts/detectors/spike.ts';
import type { Incident } from '../../src/domain/alert.ts';
import { SLOT } from '../../src/domain/rollup.ts';

/** The rows of five-minute `counts` at which the spike detector raises an alert. Only `rows` are judged, if given. */
export function findAlertRows(
  counts: Float64Array,
  rule: SpikeRule = SPIKE_RULE,
  rows: Iterable<number> = counts.keys(),
): number[] {
  const alerts: number[] = [];
  let open: Incident | undefined;
  for (const row of rows) {
    const spike = detectSpike(counts, { end: row + 1, seen: row * SLOT, open, rule });
    open = spike?.incident ?? open;
    if (spike?.transition) alerts.push(row);
  }
  return alerts;
}
