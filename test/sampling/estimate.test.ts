import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toEstimate } from '../../src/domain/estimate.ts';
import { LABELS, poolSamples, toSample } from '../../src/domain/sample.ts';
import { createRandom } from '../../src/util/random.ts';
import { HOUR } from '../../src/util/time.ts';

const SEEDED = { seed: 1, numRuns: 300 };

/** Hours of posts, some of them far apart, of which up to `mostUnread` were not read. */
function generateHours(mostUnread) {
  const few = fc.oneof(fc.constant(0), fc.nat(3), fc.nat(40));
  const hour = fc
    .record({ hour: fc.nat(48), negative: few, positive: few, neutral: few, unscorable: fc.nat(2) })
    .chain((read) => fc.nat(mostUnread).map((unread) => ({ ...read, unread })))
    .map((one) => {
      const scored = one.negative + one.positive + one.neutral;
      return { ...one, scored, total: scored + one.unscorable + one.unread };
    });
  return fc.uniqueArray(hour, { selector: (one) => one.hour, maxLength: 20 });
}

const estimate = (hours) =>
  toEstimate(poolSamples(hours.map((one) => ({ start: one.hour * HOUR, sample: toSample(one) }))));

const sum = (hours, field) => hours.reduce((all, hour) => all + hour[field], 0);

test('with every post read, an estimate equals the counts', () => {
  fc.assert(
    fc.property(generateHours(0), (hours) => {
      const found = estimate(hours);
      expect(found).toMatchObject({ sampled: false, total: sum(hours, 'total'), unsampled: 0 });
      const scored = sum(hours, 'scored');
      if (scored === 0) return void expect(found.negativeShare).toBeNull();
      for (const label of LABELS) {
        for (const figure of ['Share', 'Low', 'High'])
          expect(found[label + figure]).toBeCloseTo(sum(hours, label) / scored, 9);
      }
    }),
    SEEDED,
  );
});

test('totals add up, and the bounds hold the share', () => {
  fc.assert(
    fc.property(generateHours(100_000), (hours) => {
      const found = estimate(hours);
      expect(found).toMatchObject({
        sampled: sum(hours, 'unread') > 0,
        total: sum(hours, 'total'),
        sampleSize: sum(hours, 'scored'),
      });
      expect(found.negativeShare + found.positiveShare).toBeLessThanOrEqual(1 + 1e-9);
      for (const label of LABELS) {
        const [low, high] = [found[`${label}Low`], found[`${label}High`]];
        const inOrder = [0, low, found[`${label}Share`] ?? low, high, 1];
        expect(inOrder).toEqual(inOrder.toSorted((a, b) => a - b));
        if (found.sampled) expect(high).toBeGreaterThan(low);
      }
    }),
    SEEDED,
  );
});

test('the interval holds the truth in most runs, though the busiest hours are the angriest', () => {
  const random = createRandom(1);
  const day = Array.from({ length: 24 }, (_, hour) =>
    hour < 2 ? { hour, total: 3000, share: 0.7 } : { hour, total: 250, share: 0.2 },
  );
  const truth = (2 * 3000 * 0.7 + 22 * 250 * 0.2) / sum(day, 'total');
  const draw = ({ share }) => Array.from({ length: 25 }).filter(() => random.next() < share).length;

  const runs = Array.from({ length: 200 }, () =>
    estimate(day.map((hour) => ({ ...hour, scored: 25, negative: draw(hour) }))),
  );
  const held = runs.filter((run) => run.negativeLow <= truth && truth <= run.negativeHigh);
  expect(held.length / runs.length).toBeGreaterThan(0.9);
  expect(sum(runs, 'negativeShare') / runs.length).toBeCloseTo(truth, 1.7);
});
