import fc from 'fast-check';
import { expect, test } from 'vitest';
import { detectDateOrder } from '../../src/importer/date-order.ts';
import { parseDate } from '../../src/importer/dates.ts';
import { iso } from '../../src/util/time.ts';

test.each([
  '2015-02-24T19:35:00Z',
  '2015-02-24T19:35:00.0000000+00:00',
  '2015-02-24 11:35:00 -0800',
  '2015-02-25 01:05+05:30',
  '2015-02-24 19:35 +0000',
  '2015/2/24 19:35',
  'Tue Feb 24 19:35:00 +0000 2015',
  'Tue Feb 24 11:35:00 PST 2015',
  'Tue, 24 Feb 2015 19:35:00 GMT',
  'Tue Feb 24 2015 20:35:00 GMT+0100 (Central European Standard Time)',
  '7:35 PM · Feb 24, 2015',
  'February 24th, 2015 at 07:35PM',
  '24-Feb-15 19:35',
  '2/24/15 19:35',
  '2/24/2015 7:35:00 PM',
  '201502241935',
  '2015-02-24 19:35 (UTC)',
  '42059.8159722222',
  '42059,8159722222',
  '1424806500',
  '1424806500000',
  '1424806500000000',
])('%s', (spelling) => {
  expect(iso(parseDate(spelling, 'mdy'))).toBe('2015-02-24T19:35:00.000Z');
});

test.each([
  'soon',
  '2015-02-30',
  '2015-02-24 25:00',
  '24 Feb',
  '2015-02-24 10:00 XYZ',
  '1969-12-31',
  '12',
  '#####',
  '2015-02-24 10:00 (IST)',
])('%s is no date', (spelling) => expect(parseDate(spelling, 'mdy')).toBeUndefined());

test('any time survives its usual spellings', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1e9, max: 3e9 }), (seconds) => {
      const date = new Date(seconds * 1000);
      const local = (locale) => date.toLocaleString(locale, { timeZone: 'UTC' });
      for (const spelling of [date.toISOString(), date.toUTCString(), local('en-US')]) {
        expect(parseDate(spelling, 'mdy')).toBe(date.getTime());
      }
      for (const locale of ['en-GB', 'de'])
        expect(parseDate(local(locale), 'dmy')).toBe(date.getTime());
    }),
    { seed: 5 },
  );
});

test('one date settles the order for the file, and none or two is an error', async () => {
  const orderOf = (dates, given?) =>
    detectDateOrder(
      dates.map((date, n) => ({ line: n + 2, date })),
      'f',
      given,
    );
  expect(await orderOf(['1/2/2015', '24/2/2015'])).toBe('dmy');
  expect([await orderOf(['1.2.2015']), await orderOf(['1.2.2015', '2.24.2015'])]).toEqual([
    'dmy',
    'mdy',
  ]);
  expect(await orderOf(['1/2/2015'], 'dmy')).toBe('dmy');
  await expect(orderOf(['2/2/2015', '1/2/2015'])).rejects.toThrow(
    '"1/2/2015" (line 3). Give --date-order',
  );
  await expect(orderOf(['24/2/2015', '2/24/2015'])).rejects.toThrow('has the day first');
});
