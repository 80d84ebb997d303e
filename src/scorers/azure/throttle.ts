import pLimit from 'p-limit';
import type { Clock } from '../../util/time.ts';
import type { Attempt } from './client.ts';
import { createPace } from './pace.ts';
import { rateLimited } from './problems.ts';

export type Unthrottled<T> = Exclude<Attempt<T>, { kind: 'throttled' }>;

/** Sends a request in its turn, and again after each 429. Gives nothing if `stop` came before its turn. */
export type Throttle = <T>(
  send: () => Promise<Attempt<T>>,
  stop: AbortSignal,
) => Promise<Unthrottled<T> | undefined>;

/** How often a waiting request looks up, since a stop or a refusal can come at any time. */
const GLANCE_MS = 250;

export function createThrottle(clock: Clock, patienceMs: number): Throttle {
  const inLine = pLimit(1);
  let pace = createPace();
  /** By `clock`, like the hold that goes with it. The pace needs a time that moves while it waits. */
  let closedUntil = Number.NEGATIVE_INFINITY;
  const isClosed = () => clock() < closedUntil;

  async function turn(stop: AbortSignal) {
    while (!stop.aborted && !isClosed()) {
      const now = performance.now();
      if (now >= pace.due()) return { pace, ticket: pace.send(now) };
      await new Promise((resolve) =>
        setTimeout(resolve, Math.min(Math.ceil(pace.due() - now), GLANCE_MS)),
      );
    }
    return undefined;
  }

  return async (send, stop) => {
    for (;;) {
      const granted = await inLine(turn, stop);
      if (!granted)
        return stop.aborted ? undefined : { kind: 'denied', problem: rateLimited(closedUntil) };

      const attempt = await send();
      if (attempt.kind !== 'throttled') return attempt;

      const now = performance.now();
      if (granted.pace.refuse(granted.ticket, now, attempt.retryAfterMs) > patienceMs) {
        closedUntil = Math.max(closedUntil, clock() + Math.round(granted.pace.due() - now));
        pace = createPace();
      }
    }
  };
}
