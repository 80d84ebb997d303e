import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { createPace, type Pace, type Ticket } from './pace.ts';
import type { Clock } from './time.ts';

/** What a request returns when the service refuses it for its rate, as with HTTP 429. */
export interface Throttled {
  kind: 'throttled';
  retryAfterMs?: number;
}

/** The service's pause is too long to wait for. Nothing is sent before `until`. */
export interface RateLimited {
  kind: 'rate-limited';
  until: number;
}

/**
 * Sends a request in its turn, and again each time that it is throttled. Gives nothing if `stop`
 * came before its turn.
 */
export type Throttle = <Result extends { kind: string }>(
  send: () => Promise<Result | Throttled>,
  stop: AbortSignal,
) => Promise<Result | RateLimited | undefined>;

/** How often a waiting request checks again, since a stop or a refusal can come at any time. */
const POLL_MS = 250;

const isThrottled = (result: { kind: string }): result is Throttled => result.kind === 'throttled';

/** Paces all requests to one service, and waits out its pauses of up to `maxWaitMs`. */
export function createThrottle(clock: Clock, maxWaitMs: number): Throttle {
  const oneAtATime = pLimit(1);
  let pace = createPace();
  /** By `clock`, like the hold that goes with it. The pace needs a time that moves while it waits. */
  let limitedUntil = Number.NEGATIVE_INFINITY;

  async function waitForTurn(
    stop: AbortSignal,
  ): Promise<{ pace: Pace; ticket: Ticket } | undefined> {
    while (!stop.aborted && clock() >= limitedUntil) {
      const now = performance.now();
      const wait = pace.due() - now;
      if (wait <= 0) return { pace, ticket: pace.send(now) };
      await sleep(Math.min(Math.ceil(wait), POLL_MS));
    }
    return undefined;
  }

  return async (send, stop) => {
    for (;;) {
      const turn = await oneAtATime(waitForTurn, stop);
      if (!turn) return stop.aborted ? undefined : { kind: 'rate-limited', until: limitedUntil };

      const result = await send();
      if (!isThrottled(result)) return result;

      const now = performance.now();
      const verdict = turn.pace.refuse(turn.ticket, now, result.retryAfterMs);
      if (verdict.kind === 'stray') {
        // A stop cuts it short, and is noticed at the next turn.
        await sleep(verdict.waitMs, undefined, { signal: AbortSignal.any([stop]) }).catch(() => {});
      } else if (verdict.pauseMs > maxWaitMs) {
        const remainingMs = Math.round(turn.pace.due() - now);
        limitedUntil = Math.max(limitedUntil, clock() + remainingMs);
        pace = createPace();
      }
    }
  };
}
