// Scores the spike detector on series that played no part in choosing its constants: `npm run spikes -- DATA_FOLDER`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { note } from '../../src/alerts/incident.ts';
import { muchBigger, SPIKE_RULE, type SpikeRule, sizeAt, volumeAt } from '../../src/alerts/spike.ts';
import type { Incident } from '../../src/pipeline/alert.ts';
import { SLOT } from '../../src/pipeline/rollup.ts';
import { earned, scoreOf, type Window } from './nab.ts';

const [data] = process.argv.slice(2);
if (!data) throw new Error('Name the folder that holds volume/windows.json.');
const labels: Record<string, [string, string][]> = JSON.parse(readFileSync(join(data, 'volume/windows.json'), 'utf8'));

const GRID = { rank: [0.5, 0.75, 0.9, 1], times: [0.8, 1, 1.25, 1.5, 2] };

const series = Object.entries(labels).map(([name, spans]) => {
  const rows: { timestamp: string; value: string }[] = parse(readFileSync(join(data, 'volume', name)), {
    columns: true,
  });
  const windows = spans.map(
    (span) => span.map((time) => rows.findIndex(({ timestamp }) => timestamp >= time)) as Window,
  );
  return { name, windows, counts: Float64Array.from(rows, ({ value }) => Number(value)) };
});

const trials: { rule: SpikeRule; alerts: number[][]; sums: number[] }[] = [];
for (const rank of GRID.rank) {
  const volumes = series.map(({ counts }) => Array.from(counts, (_, row) => volumeAt(counts, row + 1, rank)));
  for (const times of GRID.times) {
    const alerts = volumes.map((ofSeries, at) => {
      let open: Incident | undefined;
      return ofSeries.flatMap((volume, row) => {
        if (!volume || volume.height < times) return [];
        const { incident, news } = note(
          open,
          { seen: row * SLOT, level: sizeAt(series[at]?.counts ?? [], row + 1) },
          muchBigger,
        );
        open = incident;
        return news ? row : [];
      });
    });
    trials.push({
      rule: { rank, times },
      alerts,
      sums: series.map(({ windows }, at) => earned(alerts[at] ?? [], windows)),
    });
  }
}

type Trial = (typeof trials)[number];
const total = ({ sums }: Trial, leftOut = -1): number =>
  sums.reduce((sum, one, at) => (at === leftOut ? sum : sum + one), 0);
const allWindows = series.flatMap(({ windows }) => windows).length;

const best = (leftOut?: number): Trial => trials.reduce((a, b) => (total(b, leftOut) > total(a, leftOut) ? b : a));

let heldOut = 0;
for (const [at, { name, windows }] of series.entries()) {
  const { rule, alerts, sums } = best(at);
  heldOut += sums[at] ?? 0;
  console.log(
    `${name}: ${scoreOf(sums[at] ?? 0, windows.length).toFixed(1)}, ${alerts[at]?.length} alerts, with ${JSON.stringify(rule)}`,
  );
}
console.log(`Leave-one-series-out score: ${scoreOf(heldOut, allWindows).toFixed(1)}`);
console.log(
  `Chosen and scored on all five: ${scoreOf(total(best()), allWindows).toFixed(1)}, with ${JSON.stringify(best().rule)}`,
);
console.log(`In use: ${JSON.stringify(SPIKE_RULE)}`);
