import type { DetectorState } from '../domain/alert.ts';
import type { Context } from '../domain/context.ts';
import type { Source } from '../domain/ports/source.ts';
import { collect } from '../util/iterate.ts';
import { DAY, iso } from '../util/time.ts';

/** Longer than an incident stays open, added to how far back late posts are judged. */
const STILL_BEARS = 2 * DAY;

/**
 * An earlier version kept one set of incidents for a whole topic. A source takes them over, so that no alert is
 * repeated, unless the stored alerts show that they were another source's.
 */
export async function inheritIncidents(
  { store, clock }: Context,
  { topic, name }: Source,
): Promise<DetectorState> {
  const { spike, negative, alerted } = (await store.detectors.get(topic)) ?? {};
  const lastSeen = Math.max(spike?.seen ?? 0, negative?.seen ?? 0);
  if (lastSeen < clock() - STILL_BEARS) return {};

  const from = iso((alerted ?? lastSeen) - STILL_BEARS);
  const alerts = await collect(store.alerts.list({ topic, from }));
  const told = alerts.filter(({ kind }) => kind === 'spike' || kind === 'negative');
  const wasAnothers = told.length > 0 && told.every(({ source }) => source !== name);
  return wasAnothers ? {} : { spike, negative, alerted };
}
