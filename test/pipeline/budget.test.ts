import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sumSpending } from '../../src/pipeline/limits/budget.ts';
import { countAvailablePosts } from '../../src/sources/twitter/allowance.ts';
import { DAY, HOUR } from '../../src/util/time.ts';

test.each([
  [0, 500],
  [12 * HOUR, 750],
  [DAY - 1, 1000],
])('%i ms into the day, %i of 1,000 posts are released', (now, released) => {
  expect(countAvailablePosts({ daily: 1000, topics: ['a'] }, 'a', {}, now)).toBe(released);
});

test("a quiet topic's share is kept for it at first, and lent by the day's end", () => {
  const budget = { daily: 1000, topics: ['busy', 'constructor'] };
  expect(countAvailablePosts(budget, 'busy', { constructor: 0 }, 0)).toBe(250);
  expect(countAvailablePosts(budget, 'busy', { constructor: 0 }, DAY - 1)).toBeCloseTo(1000);
  // Not polled yet, so not known to be quiet.
  expect(countAvailablePosts(budget, 'busy', {}, DAY - 1)).toBe(500);
});

test('greedy topics, in any order, use all of the budget and never more', () => {
  const topics = ['a', 'b', 'c'];
  const reads = fc.array(fc.tuple(fc.nat(DAY - 1), fc.constantFrom(...topics)), { size: 'large' });
  fc.assert(
    fc.property(fc.nat(5000), reads, (daily, times) => {
      const spent = { a: 0, b: 0, c: 0 };
      const lastReads = topics.map((topic) => [DAY - 1, topic]);
      for (const [now, topic] of [...times, ...lastReads]) {
        spent[topic] += Math.max(
          0,
          Math.floor(countAvailablePosts({ daily, topics }, topic, spent, now)),
        );
      }
      expect(sumSpending(spent)).toBeLessThanOrEqual(daily);
      // Each topic may leave a fraction of a post.
      expect(sumSpending(spent)).toBeGreaterThanOrEqual(daily - topics.length);
    }),
    { seed: 1 },
  );
});
