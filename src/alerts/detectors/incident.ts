import type { Incident } from '../../domain/alert.ts';
import { HOUR } from '../../util/time.ts';

/** An incident is over once nothing has been out of the ordinary for this long. */
const INCIDENT_TIMEOUT = 6 * HOUR;

export interface TrackedIncident {
  incident: Incident;
  transition?: 'new' | 'worse';
}

/** Takes note of something out of the ordinary. It is a transition if it starts an incident, or reaches `escalate(level)`. */
export function trackIncident(
  open: Incident | undefined,
  now: Incident,
  escalate: (level: number) => number,
): TrackedIncident {
  if (!open || now.seen - open.seen > INCIDENT_TIMEOUT) return { incident: now, transition: 'new' };
  if (now.level >= escalate(open.level)) return { incident: now, transition: 'worse' };
  return { incident: { level: open.level, seen: Math.max(open.seen, now.seen) } };
}
