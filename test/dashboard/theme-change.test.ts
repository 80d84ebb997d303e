import { expect, test } from 'vitest';
import { describeChange, weighTrend } from '../../src/dashboard/theme-change.ts';
import { HOUR, iso } from '../../src/util/time.ts';

const WHOLE = { estimate: { sampled: false }, gaps: [], owed: [], expired: 0 };
const SAMPLED = { ...WHOLE, estimate: { sampled: true } };
const THEME = { count: 4, previous: 9 };

test("a theme's change is given only when both periods have all their posts", () => {
  expect(describeChange(THEME, WHOLE, WHOLE)).toBe('down from 9');
  const withGap = { ...WHOLE, gaps: [{ from: iso(0), to: iso(2 * HOUR) }] };
  for (const other of [SAMPLED, withGap, { ...WHOLE, expired: 1 }]) {
    expect(describeChange(THEME, WHOLE, other)).toBeUndefined();
    expect(describeChange(THEME, other, WHOLE)).toBeUndefined();
  }
  expect(describeChange(THEME, WHOLE)).toBeUndefined();
});

test('a sampled trend is weighted, and unknown where nothing was read', () => {
  const series = [
    { total: 10, sampleSize: 10 },
    { total: 500, sampleSize: 10 },
    { total: 40, sampleSize: 0 },
  ].map((estimate, hour) => ({ start: iso(hour * HOUR), estimate }));
  const summary = { ...SAMPLED, series, from: iso(0), to: iso(4 * HOUR) };
  expect(weighTrend([2, 2, 0, 0], summary)).toEqual([2, 100, undefined, 0]);
});
