import { describe, expect, test } from 'vitest';
import { createPace } from '../../src/util/pace.ts';
import { createRandom } from '../../src/util/random.ts';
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
      const { back, wait, ticket, isResting } = inFlight.shift();
      now = back;
      if (isResting) unsent += 1;
      if (!wait) continue;
      const retryAfterMs = retryAfter ? Math.ceil(wait / 1000) * 1000 : undefined;
      const { waitMs = 0 } = pace.refuse(ticket, now, retryAfterMs);
      refused += 1;
      // It keeps its place among the 32 while it waits.
      inFlight.push({ isResting: true, back: now + waitMs });
    } else {
      now = due;
      unsent -= 1;
      const wait = admit(now);
      inFlight.push({ ticket: pace.send(now), wait, back: now + (wait ? REFUSAL_MS : ANSWER_MS) });
    }
    inFlight.sort((a, b) => a.back - b.back);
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

describe('with 2% of requests refused at random', () => {
  const SEEDS = [1, 2, 3, 4, 5];

  function addStrays(seed, admit = () => 0) {
    const random = createRandom(seed);
    return (now) => (random.next() < 0.02 ? 1000 : admit(now));
  }

  test.each([true, false])('takes at most 1.5 times as long (Retry-After: %s)', (retryAfter) => {
    const clean = simulate({ admit: () => 0, total: 20_000 });
    for (const seed of SEEDS) {
      const { perSecond } = simulate({ admit: addStrays(seed), total: 20_000, retryAfter });

      expect(clean.perSecond / perSecond).toBeLessThan(1.5);
    }
  });

  test.each(['fixed', 'sliding', 'bucket'])('still reaches 90% of a %s limit', (kind) => {
    for (const seed of SEEDS) {
      const admit = addStrays(seed, rateLimiter({ requests: 20, kind }));
      const { perSecond, refused } = simulate({ admit, total: 4000 });

      expect(perSecond).toBeGreaterThan(18);
      expect(refused).toBeLessThan(0.06);
    }
  });
});

test('a long Retry-After pauses every request at once', () => {
  const pace = createPace();

  expect(pace.refuse(pace.send(0), 4, 30_000)).toEqual({ kind: 'limit', pauseMs: 30_000 });
  expect(pace.due()).toBe(30_004);
});

test('does not grind to a halt over refusals that ignore the pace', () => {
  let requests = 0;
  const admit = () => (++requests % 20 === 0 ? 1000 : 0);

  expect(simulate({ admit, total: 2000 }).perSecond).toBeGreaterThan(8);
});
