import fc from 'fast-check';
import { expect, it } from 'vitest';
import { getIdTime, idAt } from '../../../src/sources/twitter/ids.ts';

it('reads the time in an id', () => {
  expect(new Date(getIdTime(1_000_000_000_000_000_000n)).toISOString()).toBe(
    '2018-05-25T13:05:53.758Z',
  );
});

it('makes the lowest id of each millisecond', () => {
  const time = fc.integer({ min: Date.UTC(2011, 0), max: Date.UTC(2080, 0) });
  const property = fc.property(
    time,
    (ms) => getIdTime(idAt(ms)) === ms && getIdTime(idAt(ms) - 1n) === ms - 1,
  );
  fc.assert(property, { seed: 1 });
});
