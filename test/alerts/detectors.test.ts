import { expect, test } from 'vitest';
import { catchesTurn, countFalseAlerts } from '../../scripts/alerts/chance.ts';
import { earned, scoreOf } from '../../scripts/alerts/nab.ts';
import { backtest } from '../../src/alerts/backtest.ts';
import { measureNegativeShift } from '../../src/alerts/detectors/negative.ts';
import { collect } from '../../src/util/iterate.ts';
import { createRandom } from '../../src/util/random.ts';
import { HOUR, iso, MINUTE } from '../../src/util/time.ts';
import { jsonLinesOf, workspace } from '../support/cli.ts';
import { closing, NOON } from '../support/parts.ts';

// Short runs, with room for their own noise. `npm run chance` makes the long ones that the docs quote.
test('a turn is nearly always caught within 45 minutes', () => {
  expect(
    Array.from({ length: 200 }, (_, seed) => catchesTurn(seed)).filter(Boolean).length,
  ).toBeGreaterThan(170);
});

test.each([2, 60, 2000])(
  'a month in which nothing happens, at %i posts an hour, is quiet',
  (postsPerHour) => {
    const { spike, negative } = countFalseAlerts(7, postsPerHour, 30);
    expect(spike).toBe(0);
    expect(negative).toBeLessThanOrEqual(2);
  },
);

test('at volume a slide counts, unless the mood wanders that far every day', () => {
  const strength = (wander) => {
    const shares = [
      ...Array.from({ length: 864 }, (_, at) => 0.3 + wander * Math.sin(at / 46)),
      ...Array(12).fill(0.44),
    ];
    return measureNegativeShift(
      shares.map((share) => ({ distinctPosts: 200, negative: Math.round(200 * share) })),
      shares.length,
    ).strength;
  };
  expect([strength(0) > 1, strength(0.14) > 1]).toEqual([true, false]);
});

function readings(step, count, spikeAt) {
  const random = createRandom(1);
  return Array.from({ length: count }, (_, row) => ({
    time: NOON + row * step,
    value: random.count(step / MINUTE) * (row === spikeAt ? 30 : 1) + Number(row === spikeAt) * 90,
  }));
}

test.each([MINUTE, 5 * MINUTE, HOUR])(
  'a backtest finds a spike at its own row, in rows %i ms apart',
  async (step) => {
    const row = (60 * HOUR) / step;
    const all = readings(step, 2 * row, row);
    const spikes = await collect(backtest(all));
    expect(spikes).toMatchObject([{ at: iso(NOON + 60 * HOUR) }]);
    expect(await collect(backtest(all.slice(0, row + 1)))).toEqual(spikes);
  },
);

test('`backtest` reads a CSV, and names the line of a bad row', async () => {
  const rows = readings(5 * MINUTE, 700, 600).map(
    ({ time, value }) => `${iso(time).slice(0, 19).replace('T', ' ')};${value}`,
  );
  const user = await closing(
    workspace(
      {},
      {
        'a.csv': ['timestamp;value', ...rows].join('\r\n'),
        'b.csv': 'timestamp,value\n2026-01-01,many',
      },
    ),
  );
  expect(
    jsonLinesOf((await user.run(['backtest', 'a.csv', '--format', 'jsonl'])).stdout),
  ).toMatchObject([{ at: iso(NOON + 50 * HOUR) }]);
  expect(await user.run(['backtest', 'b.csv'])).toMatchObject({
    status: 2,
    stderr: 'b.csv, line 2: its value is not a count of posts.\n',
  });
});

test("the benchmark's scale runs from silence to perfection", () => {
  const score = (alerts) => scoreOf(earned(alerts, [[1000, 1099]]), 1);
  expect([score([]), score([5, 1000, 1050]), score([800, 1000])]).toEqual([
    0,
    100,
    expect.closeTo(94.5),
  ]);
});
