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

/** One line on a scorer's budget that covers only some posts. None when it covers all, or is spent, which is a problem. */
export function describeScoredShare(share: number | undefined, { setting }: Meter): string[] {
  if (!share || share === 1) return [];
  return [`${formatScoredShare(share)}, picked at random. Raise ${setting} to score more.`];
}

/** `About 12% of new posts are scored` */
export const formatScoredShare = (share: number): string =>
  `About ${Math.min(99, Number((share * 100).toPrecision(2)))}% of new posts are scored`;
