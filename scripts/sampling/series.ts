// Real volumes, in posts for each five minutes, made to stand for a topic of any size.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { SLOT } from '../../src/domain/rollup.ts';
import { DAY, MINUTE } from '../../src/util/time.ts';
import { quantile, sum } from './statistics.ts';

export type Series = readonly number[];

const SLOTS_A_DAY = DAY / SLOT;
const MINUTES_A_SLOT = SLOT / MINUTE;

/** A thin series is averaged over about this many posts, or scaling it up would turn its chance into bursts. */
const SMOOTHING_POSTS = 15;

/** Reads each CSV file of a folder, which has the count in a column `value`. */
export function loadSeries(folder: string): Series[] {
  const files = readdirSync(folder).filter((name) => name.endsWith('.csv'));
  if (files.length === 0) throw new Error(`${folder} has no CSV files.`);
  return files.sort().map((name) => {
    const rows = parse<{ value?: string }>(readFileSync(join(folder, name)), { columns: true });
    const counts = rows.map(({ value }) => Number(value));
    if (counts.length < SLOTS_A_DAY || !counts.every((count) => count >= 0)) {
      throw new Error(`${name} needs a day or more of five-minute counts, in a column "value".`);
    }
    return counts;
  });
}

/**
 * The posts to expect in each minute of `days`, from a `start` between 0 and 1 of the way through the series.
 * The median day has `postsPerDay`. A series that is too short repeats.
 */
export function scaleSeries(
  series: Series,
  { start, days, postsPerDay }: { start: number; days: number; postsPerDay: number },
): Float64Array {
  const width = Math.ceil((SMOOTHING_POSTS * series.length) / sum(series));
  const first = Math.floor(start * series.length);
  const cut = (from: number, length: number): number[] =>
    Array.from({ length }, (_, slot) => series[(first + from + slot) % series.length] as number);

  const dailyTotals = Array.from({ length: days }, (_, day) =>
    sum(cut(day * SLOTS_A_DAY, SLOTS_A_DAY)),
  );
  const factor = postsPerDay / Math.max(1, quantile(dailyTotals, 0.5));
  const rates = new Float64Array(days * SLOTS_A_DAY * MINUTES_A_SLOT);
  for (let slot = 0; slot < days * SLOTS_A_DAY; slot++) {
    const rate = (factor * sum(cut(slot, width))) / width / MINUTES_A_SLOT;
    rates.fill(rate, slot * MINUTES_A_SLOT, (slot + 1) * MINUTES_A_SLOT);
  }
  return rates;
}
