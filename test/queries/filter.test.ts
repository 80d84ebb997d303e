import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFilter } from '../../src/queries/filter.ts';

test.each([
  ['2026-12-21', '2026-12-21T00:00:00.000Z'],
  ['2026-12-21 10:00', '2026-12-21T10:00:00.000Z'],
  ['2026-12-21T10:00:00+02:00', '2026-12-21T08:00:00.000Z'],
  ['2026-12-21T10:00:00 02:00', '2026-12-21T08:00:00.000Z'],
])('%s is %s', (from, expected) => {
  expect(parseFilter({ from }).from).toBe(expected);
});

test.each([
  [{ from: '2026-02-30' }, '--from must be a date'],
  [{ to: '21/12/2026' }, '--to must be a date'],
  [{ from: '2026-12-22', to: '2026-12-21' }, '--from must not be later than --to'],
  [{ topic: "a' or 1" }, '--topic must be'],
  [
    { sentiment: 'happy' },
    '--sentiment must be one of positive, neutral, negative, mixed, unscored',
  ],
  [{ search: 'x'.repeat(201) }, 'at most 200'],
])('%o is refused', (input, message) => {
  expect(() => parseFilter(input, '--')).toThrow(message);
});

test('any time that we print can be given back', () => {
  const times = fc.date({ min: new Date(0), max: new Date('9999-12-31'), noInvalidDate: true });
  fc.assert(
    fc.property(times, (time) => parseFilter({ to: time.toISOString() }).to === time.toISOString()),
    { seed: 1 },
  );
});

test('a language is spelled as it is stored', () => {
  expect(['pt-BR', 'zh', 'EN'].map((language) => parseFilter({ language }).language)).toEqual([
    'pt',
    'zh-hans',
    'en',
  ]);
});
