import type { Incident } from '../../domain/alert.ts';
import { HOUR } from '../../util/time.ts';

/** An incident is over once nothing has been out of the ordinary for this long. */
export const INCIDENT_TIMEOUT = 6 * HOUR;

export interface Noted {
  incident: Incident;
  news?: 'new' | 'worse';
}

/** Takes note of something out of the ordinary. It is news if it starts an incident, or reaches `worse(level)`. */
export function trackIncident(
  open: Incident | undefined,
  now: Incident,
  worse: (level: number) => number,
): Noted {
  if (!open || now.seen - open.seen > INCIDENT_TIMEOUT) return { incident: now, news: 'new' };
  if (now.level >= worse(open.level)) return { incident: now, news: 'worse' };
  return { incident: { level: open.level, seen: Math.max(open.seen, now.seen) } };
}
