// What the product shows, beside the truth.
import { DAY, floorTo, HOUR, iso } from '../../src/util/time.ts';
import type { Simulation } from './simulation.ts';
import { countTruth, type Topic } from './topic.ts';

interface Shown {
  total: number;
  negative: number;
  estimate?: {
    total: number;
    negativeShare: number | null;
    negativeLow: number | null;
    negativeHigh: number | null;
  };
}

export interface Reading {
  /** As a share of the true volume. */
  volumeError: number;
  /** Absent if the period had no posts, or no share is shown for it. */
  share?: { error: number; width: number; holdsTruth: boolean };
}

/** The API rounds its shares. */
const ROUNDING = 1e-4;

/** Reads the 24 hours that had finished by `now` from `/api/summary`. */
export async function readLastDay(
  simulation: Simulation,
  topic: Topic,
  now: number,
): Promise<{ day: Reading; hours: Reading[] }> {
  const to = floorTo(HOUR, now);
  const from = to - DAY;
  const query = new URLSearchParams({ topic: topic.name, from: iso(from), to: iso(to) });
  const summary = await simulation.get<Shown & { series: (Shown & { start: string })[] }>(
    `/api/summary?${query}`,
  );

  const hours = Array.from({ length: DAY / HOUR }, (_, hour) => {
    const start = from + hour * HOUR;
    const shown = summary.series.find((entry) => entry.start === iso(start));
    return compare(shown ?? { total: 0, negative: 0 }, countTruth(topic, start, start + HOUR));
  });
  return { day: compare(summary, countTruth(topic, from, to)), hours };
}

/** A figure that comes with no estimate claims to be exact. */
function compare(
  { total, negative, estimate }: Shown,
  truth: ReturnType<typeof countTruth>,
): Reading {
  const volumeError = Math.abs((estimate?.total ?? total) - truth.total) / Math.max(1, truth.total);
  const share = estimate ? (estimate.negativeShare ?? Number.NaN) : negative / total;
  const error = Math.abs(share - truth.negativeShare);
  if (Number.isNaN(error)) return { volumeError };

  const low = estimate?.negativeLow ?? share;
  const high = estimate?.negativeHigh ?? share;
  const holdsTruth =
    low - ROUNDING <= truth.negativeShare && truth.negativeShare <= high + ROUNDING;
  return { volumeError, share: { error, width: high - low, holdsTruth } };
}
