import { describe, expect, test } from 'vitest';
import { createPace } from '../../src/util/pace.ts';
import { rateLimiter } from '../support/language-rate.ts';

const ANSWER_MS = 100;
const REFUSAL_MS = 4;

/** Gets `total` requests through, 32 at a time, in made-up time. `admit` gives 0, or how long to wait. */
function simulate({ admit, total, retryAfter = true, start = 0 }) {
  const pace = createPace();
  const inFlight = [];
  let [now, unsent, refused] = [start, total, 0];
  while (unsent > 0 || inFlight.length > 0) {
    const due =
      unsent > 0 && inFlight.length < 32 ? Math.max(now, pace.due()) : Number.POSITIVE_INFINITY;
    if (inFlight[0]?.back <= due) {
      const { back, wait, ticket } = inFlight.shift();
      now = back;
      if (!wait) continue;
      pace.refuse(ticket, now, retryAfter ? Math.ceil(wait / 1000) * 1000 : undefined);
      refused += 1;
      unsent += 1;
    } else {
      now = due;
      unsent -= 1;
      const wait = admit(now);
      inFlight.push({ ticket: pace.send(now), wait, back: now + (wait ? REFUSAL_MS : ANSWER_MS) });
      inFlight.sort((a, b) => a.back - b.back);
    }
  }
  return { perSecond: (1000 * total) / (now - start), refused: refused / (total + refused) };
}

describe.each(['fixed', 'sliding', 'bucket'])('against a %s limit', (kind) => {
  test.each([
    [5, 1000, true],
    [20, 1000, false],
    [50, 1000, true],
    [100, 60_000, true],
    [100, 60_000, false],
  ])(
    'of %i in %i ms (Retry-After: %s), reaches 90% of it with under 5% refused',
    (requests, perMs, retryAfter) => {
      for (const phase of [0, 0.3, 0.6, 0.97]) {
        const admit = rateLimiter({ requests, perMs, kind });
        const { perSecond, refused } = simulate({
          admit,
          total: 400,
          retryAfter,
          start: phase * perMs,
        });

        expect(perSecond).toBeGreaterThan((0.9 * requests * 1000) / perMs);
        expect(refused).toBeLessThan(0.05);
      }
    },
  );
});

test('with no limit, is bound only by the requests in flight', () => {
  expect(simulate({ admit: () => 0, total: 3200 }).perSecond).toBeGreaterThan(315);
});

test('does not grind to a halt over refusals that ignore the pace', () => {
  let requests = 0;
  const admit = () => (++requests % 20 === 0 ? 1000 : 0);

  expect(simulate({ admit, total: 2000 }).perSecond).toBeGreaterThan(8);
});
