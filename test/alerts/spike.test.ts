import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findAlertRows } from '../../scripts/alerts/replay.ts';
import { SLOTS_A_DAY } from '../../src/alerts/detectors/baseline.ts';
import { detectSpike } from '../../src/alerts/detectors/spike.ts';
import { createRandom } from '../../src/util/random.ts';

const SLOTS_AN_HOUR = 12;
const slotAt = (day, hour = 0) => day * SLOTS_A_DAY + hour * SLOTS_AN_HOUR;

/** Five-minute counts, busiest at 15:00. Each of `surges` multiplies the volume of the hour from its `start`. */
function makeCounts({ days, postsPerHour = 60, surges = [], exact = false }) {
  const random = createRandom(postsPerHour);
  return Float64Array.from({ length: slotAt(days) }, (_, at) => {
    const timeOfDay = 1 + 0.6 * Math.cos((2 * Math.PI * (at - slotAt(0, 15))) / SLOTS_A_DAY);
    const surge = surges.find(({ start }) => at >= start && at < start + SLOTS_AN_HOUR);
    const mean = (postsPerHour / SLOTS_AN_HOUR) * timeOfDay * (surge?.times ?? 1);
    return exact ? mean : random.count(mean);
  });
}

const makeSurges = (days, hour, times = 8) =>
  days.map((day) => ({ start: slotAt(day, hour), times }));
const makeOutages = (firstDay, hour) =>
  makeSurges([firstDay, firstDay + 2, firstDay + 4, firstDay + 6], hour);

/** The first slot of each hour in which an alert is raised. */
const findAlertHours = (counts) => findAlertRows(counts).map((row) => row - (row % SLOTS_AN_HOUR));
const listStarts = (surges) => surges.map(({ start }) => start);

describe('four equal outages, two days apart, all raise an alert', () => {
  const cases = [1, 2, 7, 14].flatMap((history) =>
    [6, 60, 600].map((postsPerHour) => ({ history, postsPerHour })),
  );

  test.each(cases)(
    'after $history days at $postsPerHour posts an hour',
    ({ history, postsPerHour }) => {
      const surges = makeOutages(history, 10);
      expect(findAlertHours(makeCounts({ days: history + 7, postsPerHour, surges }))).toEqual(
        listStarts(surges),
      );
    },
  );

  test.each([1.5, 7.3, 1e6])('in fractional estimates of %d posts an hour', (postsPerHour) => {
    const surges = makeOutages(1, 10);
    expect(findAlertHours(makeCounts({ days: 8, postsPerHour, surges, exact: true }))).toEqual(
      listStarts(surges),
    );
  });

  test.each([120, 600])('in the dead of night, at %i posts an hour', (postsPerHour) => {
    const surges = makeOutages(2, 3);
    expect(findAlertHours(makeCounts({ days: 9, postsPerHour, surges }))).toEqual(
      listStarts(surges),
    );
  });

  test('beside a daily peak of the same size, which raises none', () => {
    const outages = makeOutages(2, 10);
    const surges = [...outages, ...makeSurges([...Array(9).keys()], 20)];
    expect(findAlertHours(makeCounts({ days: 9, surges }))).toEqual(listStarts(outages));
  });

  test('when the history begins late and has holes', () => {
    const surges = makeOutages(8, 10);
    const counts = makeCounts({ days: 15, surges });
    counts.fill(Number.NaN, 0, slotAt(6));
    counts.fill(Number.NaN, slotAt(9, 2), slotAt(9, 20));
    for (let at = 0; at < counts.length; at += 25) counts[at] = Number.NaN;
    expect(findAlertHours(counts)).toEqual(listStarts(surges));
  });
});

test('an incident that lasted two days does not hide a small one after it', () => {
  const counts = makeCounts({ days: 9, surges: makeSurges([8], 10) });
  counts.fill(500, slotAt(5), slotAt(7));
  expect(findAlertHours(counts)).toEqual([slotAt(5), slotAt(8, 10)]);
});

test.each([6, 60, 600])(
  'a daily peak is no news at %i posts an hour, though it moves by an hour',
  (postsPerHour) => {
    const surges = Array.from({ length: 16 }, (_, day) => ({
      start: slotAt(day, 9 + (day % 2)),
      times: 8,
    }));
    expect(findAlertRows(makeCounts({ days: 16, postsPerHour, surges }))).toEqual([]);
  },
);

test('a new daily peak is news for three days, and again when it is far higher', () => {
  const surges = [...makeSurges([14, 15, 16, 17, 18], 10), ...makeSurges([19], 10, 40)];
  expect(findAlertHours(makeCounts({ days: 20, surges }))).toEqual(
    listStarts(makeSurges([14, 15, 16, 19], 10)),
  );
});

test('a burst of five minutes is a spike, though its quarter of an hour is not', () => {
  const counts = new Float64Array(slotAt(2)).fill(100);
  counts[counts.length - 1] = 300;
  expect(detectSpike(counts, { end: counts.length, seen: 0 })).toMatchObject({
    transition: 'new',
    volume: { slots: 1, posts: 300, usual: 100 },
  });
});

test('the usual volume is that of the time of day', () => {
  const counts = makeCounts({
    days: 3,
    postsPerHour: 1200,
    surges: makeSurges([2], 3, 20),
    exact: true,
  });
  const { volume } = detectSpike(counts, { end: slotAt(2, 4), seen: 0 });
  expect(volume.usual / volume.slots).toBeCloseTo(44, -1);
});

test('unknown hours are not quiet hours', () => {
  const counts = makeCounts({ days: 12, postsPerHour: 600 });
  for (let day = 1; day < 10; day++) counts.fill(Number.NaN, slotAt(day, 8), slotAt(day, 22));
  expect(findAlertRows(counts)).toEqual([]);
});

test('a topic that is always silent needs ten posts', () => {
  const counts = new Float64Array(slotAt(4));
  counts[slotAt(2)] = 9;
  counts[slotAt(3)] = 10;
  expect(findAlertRows(counts)).toEqual([slotAt(3)]);
});

test('whatever the counts, a spike has finite figures and depends on no later slot', () => {
  const count = fc.oneof(fc.constant(Number.NaN), fc.double({ min: 0, max: 1e6, noNaN: true }));
  const change = fc.record({ at: fc.nat(slotAt(3) - 1), count });
  const calm = makeCounts({ days: 3 });
  const end = slotAt(2, 12);
  fc.assert(
    fc.property(fc.array(change, { maxLength: 30 }), (changes) => {
      const counts = calm.slice();
      for (const { at, count } of changes) counts[at] = count;
      counts[end - 1] = 1e9;
      const spike = detectSpike(counts, { end, seen: 0 });
      expect(spike).toEqual(detectSpike(counts.slice(0, end), { end, seen: 0 }));
      expect(
        [spike.volume.posts, spike.volume.usual, spike.incident.level].every(Number.isFinite),
      ).toBe(true);
    }),
    { seed: 1 },
  );
});
