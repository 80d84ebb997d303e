import { expect, test } from 'vitest';
import {
  groupQuarters,
  measureLull,
  QUARTER,
  QUARTERS_NEEDED,
} from '../../src/alerts/detectors/lull.ts';

const officeHours = (time) =>
  time.getUTCDay() % 6 > 0 && time.getUTCHours() >= 9 && time.getUTCHours() < 17;

/** Whether it is silence when posts that came by `pattern` from `first` stop at `stop`, as judged at `now`. */
function isSilence(pattern, first, stop, now) {
  const [start, end, judged] = [first, stop, now].map((time) => Date.parse(`2026-12-${time}:00Z`));
  const posts = Array.from({ length: (judged - start) / QUARTER }, (_, at) => {
    const time = start + at * QUARTER;
    return time < end ? Number(pattern(new Date(time))) : 0;
  });
  return measureLull({ start, posts }).usual.activeQuarters >= QUARTERS_NEEDED.normal;
}

// The 7th, 14th and 21st are Mondays.
test.each([
  ['a night', '07T00', '16T17', '17T09', false],
  ['a weekend', '07T00', '18T17', '21T09', false],
  ['the first weekend', '14T00', '18T17', '21T09', false],
  ['a weekend and a Monday morning', '07T00', '18T17', '21T13', true],
  ['the first weekend and a Monday morning', '14T00', '18T17', '21T13', true],
  ['a Wednesday morning', '07T00', '15T17', '16T13', true],
  ['the second day', '14T00', '14T17', '15T17', false],
])('for a topic with office hours, %s without posts', (_, first, stop, now, expected) => {
  expect(isSilence(officeHours, first, stop, now)).toBe(expected);
});

test('a topic that is known to be busy at weekends can fall silent on one', () => {
  expect(isSilence(() => 5, '07T00', '19T10', '19T14')).toBe(true);
});

test('the usual posts are those of the whole lull, though a first weekend is no evidence', () => {
  const posts = [...new Array(3 * 96).fill(1), ...new Array(3 * 96).fill(0)];
  const { usual } = measureLull({ start: Date.parse('2026-12-15T00:00Z'), posts });
  expect(usual).toEqual({ posts: 288, activeQuarters: 72 });
});

test('a burst counts for little, however many posts it has', () => {
  const dailyThread = (time) => (time.getUTCHours() === 12 ? 500 : 0);
  expect(isSilence(dailyThread, '07T00', '15T13', '16T23')).toBe(false);
});

test('a quarter is unknown if part of it is and the rest has no posts, and an unfinished one is left out', () => {
  expect(groupQuarters(0, [0, 0, 0, 0, NaN, 0, NaN, 2, 1, 0]).posts).toEqual([0, NaN, 3]);
});
