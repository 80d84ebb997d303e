import type { Meter } from '../../domain/ports/budget.ts';
import { DAY, floorTo, HOUR, iso } from '../../util/time.ts';
import type { Ledger } from '../limits/budget.ts';

/** What scoring every polled post would have cost lately, in the units of the scorer's meter. */
export interface Demand {
  /** The most that each hour's posts could cost, by the hour in which they were written. */
  hours: Record<string, number>;
  /** The time of the oldest post that was counted. */
  since?: string;
  /** Decayed sums, kept for a scorer that bills less than the most that a text could cost. */
  billing?: { booked: number; billed: number };
}

export interface PostCost {
  writtenAt: number;
  cost: number;
}

/** The last day, and the two days that it is compared with. */
const HISTORY = 3 * DAY;

/** How much of the billing sums is left after one more batch. */
const BILLING_DECAY = 0.9;

export const NO_DEMAND: Demand = { hours: {} };

const demandKey = (meter: Meter): string => `demand_${meter.key}`;

export const toHourKey = (time: number): string => iso(time).slice(0, 13);

export async function loadDemand({ store }: Ledger, meter: Meter): Promise<Demand> {
  const job = await store.jobs.get(demandKey(meter));
  return (job?.state as Demand | undefined) ?? NO_DEMAND;
}

async function updateDemand(
  { store }: Ledger,
  meter: Meter,
  change: (demand: Demand) => Demand,
): Promise<Demand> {
  const job = await store.jobs.update(demandKey(meter), (stored) => ({
    state: change((stored?.state as Demand | undefined) ?? NO_DEMAND),
  }));
  return job?.state as Demand;
}

/** Counts posts by when they were written, so that catching up does not look like a burst. */
export function recordDemand(
  ledger: Ledger,
  meter: Meter,
  posts: readonly PostCost[],
): Promise<Demand> {
  const now = ledger.clock();
  const oldest = floorTo(HOUR, now - HISTORY);
  return updateDemand(ledger, meter, (demand) => {
    const kept = Object.entries(demand.hours).filter(([hour]) => hour >= toHourKey(oldest));
    const hours = Object.fromEntries(kept);
    // After a long stop, the history starts afresh.
    let since = kept.length > 0 ? demand.since : undefined;
    for (const { writtenAt, cost } of posts) {
      const time = Math.min(writtenAt, now);
      if (time < oldest) continue;
      hours[toHourKey(time)] = (hours[toHourKey(time)] ?? 0) + cost;
      if (!since || iso(time) < since) since = iso(time);
    }
    return { ...demand, hours, since };
  });
}

/** Never throws, because that would throw away what was just bought. */
export async function recordBilling(
  ledger: Ledger,
  meter: Meter,
  { booked, billed }: { booked: number; billed: number },
): Promise<void> {
  await updateDemand(ledger, meter, (demand) => ({
    ...demand,
    billing: {
      booked: (demand.billing?.booked ?? 0) * BILLING_DECAY + booked,
      billed: (demand.billing?.billed ?? 0) * BILLING_DECAY + billed,
    },
  })).catch(() => {});
}
