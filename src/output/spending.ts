import type { Meter } from '../domain/ports/budget.ts';
import { formatDollars, pluralize } from '../util/wording.ts';

/** `12 posts from X` */
export function formatUse(amount: number, { unit, qualifier }: Meter): string {
  const counted = pluralize(amount, unit);
  return qualifier ? `${counted} ${qualifier}` : counted;
}

/** `12 text records: $0.01 at list price` */
export function formatCost(amount: number, meter: Meter): string {
  const use = formatUse(amount, meter);
  if (meter.dollarsEach === undefined) return use;
  return `${use}: ${formatDollars(amount * meter.dollarsEach)} at list price`;
}
