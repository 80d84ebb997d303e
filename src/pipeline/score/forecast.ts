import { DAY, floorTo, HOUR, MINUTE } from '../../util/time.ts';
import type { Forecast } from '../limits/scorer-budget.ts';
import { type Demand, toHourKey } from './demand.ts';

/** The budget is planned to last this far past midnight, so that the day's last posts get their share. */
const MARGIN = 20 * MINUTE;

/** Posts that are closer together than this tell no rate. */
const SHORTEST_HISTORY = 5 * MINUTE;

/** Demand over a part of one hour. */
interface Observation {
  hour: number;
  duration: number;
  units: number;
}

/** Units a millisecond, in the hour that starts at this time. */
type HourlyRate = (hour: number) => number;

const NO_FORECAST: Forecast = { units: 0, isTentative: false };

/** What the rest of the UTC day's posts will cost: what those hours usually bring, and any recent excess. */
export function forecastDemand(demand: Demand, now: number): Forecast {
  if (!demand.since) return NO_FORECAST;
  const since = Math.min(Date.parse(demand.since), now - SHORTEST_HISTORY);
  const end = floorTo(DAY, now) + DAY + MARGIN;
  const lastDay = observe(demand, Math.max(since, floorTo(HOUR, now - DAY)), now);
  const getUsualRate = learnUsualRate(demand, since, lastDay);

  const usual = sum(splitIntoHours(now, end), (part) => getUsualRate(part.hour) * part.duration);
  // The less of the day is left, the more a burst matters, and the shorter the memory.
  const excessRate = measureExcessRate(lastDay, getUsualRate, now, (end - now) / 2);
  const { booked = 1, billed = 1 } = demand.billing ?? {};
  return {
    units: (usual + excessRate * (end - now)) * (billed / booked),
    isTentative: now - since < HOUR,
  };
}

/** The lesser of the same hour on the two days before, so that a burst is not expected again. Failing those, the mean. */
function learnUsualRate(demand: Demand, since: number, lastDay: Observation[]): HourlyRate {
  const mean = sum(lastDay, ({ units }) => units) / sum(lastDay, ({ duration }) => duration);
  const currentHour = Math.max(...lastDay.map(({ hour }) => hour));
  return (hour) => {
    const wholeHours = [hour - DAY, hour - 2 * DAY].filter(
      (earlier) => earlier >= since && earlier < currentHour,
    );
    if (wholeHours.length === 0) return mean;
    return Math.min(...wholeHours.map((earlier) => getUnits(demand, earlier))) / HOUR;
  };
}

/** How far demand has run above the usual, as a mean whose weights fall by a factor of e in each `memory`. */
function measureExcessRate(
  observations: Observation[],
  getUsualRate: HourlyRate,
  now: number,
  memory: number,
): number {
  const weigh = ({ hour }: Observation): number => Math.exp((hour - now) / memory);
  const excess = sum(
    observations,
    (one) => weigh(one) * (one.units - getUsualRate(one.hour) * one.duration),
  );
  const duration = sum(observations, (one) => weigh(one) * one.duration);
  // A lull is not trusted: what is held back can be spent later, but what is spent is gone.
  return Math.max(0, excess / duration);
}

const getUnits = (demand: Demand, hour: number): number => demand.hours[toHourKey(hour)] ?? 0;

function observe(demand: Demand, from: number, now: number): Observation[] {
  // A millisecond more, for the posts that are dated this very moment.
  const parts = splitIntoHours(from, now + 1);
  return parts.map((part) => ({ ...part, units: getUnits(demand, part.hour) }));
}

function splitIntoHours(from: number, to: number): { hour: number; duration: number }[] {
  const parts = [];
  for (let hour = floorTo(HOUR, from); hour < to; hour += HOUR)
    parts.push({ hour, duration: Math.min(hour + HOUR, to) - Math.max(hour, from) });
  return parts;
}

const sum = <T>(items: readonly T[], measure: (item: T) => number): number =>
  items.reduce((total, item) => total + measure(item), 0);
