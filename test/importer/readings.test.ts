import { expect, test } from 'vitest';
import { parseReadings } from '../../src/importer/readings.ts';
import { readEntryTime } from '../../src/importer/times.ts';
import { readPiped } from '../support/containers.ts';

const at = (hour: number): string => `2024-03-14T${hour}:00:00.000Z`;
const COUNTS = [10, 11, 12].map((hour) => ({
  start: at(hour),
  end: at(hour + 1),
  count: hour * 2,
}));
const ROWS = COUNTS.map((row) => Object.values(row).join());
const csv = (...rows: string[]): string => ['start,end,hour_count', ...rows].join('\n');
const page = (counts: typeof COUNTS): string =>
  JSON.stringify({
    data: counts.map(({ start, end, count }) => ({ end, start, tweet_count: count })),
    meta: { total_tweet_count: 66 },
    __twarc: { version: '2.14.0' },
  });

async function read(content: string, flags = {}) {
  const entries = await readPiped(Buffer.from(content), { ...flags, counts: true });
  return parseReadings(entries, 'f', (entry) => readEntryTime(entry, 'dmy').time);
}

test.each([
  ["twarc's CSV", csv(...ROWS)],
  ['newest first', csv(...ROWS.toReversed())],
  ['one page of JSON', page(COUNTS)],
  ['pages, newest first', `${page(COUNTS.slice(1))}\n${page(COUNTS.slice(0, 1))}\n`],
  ['a totals row', csv(...ROWS, 'Total,,70')],
  ['a totals row on top, in another language', csv('Gesamt,,66', ...ROWS)],
  ["twarc's last line", csv(...ROWS, '', 'Total Tweets: 1,066')],
  ['a first period that is partial', csv(`2024-03-14T09:41:07.000Z,${at(10)},3`, ...ROWS)],
  ['numbered columns, with no header', ROWS.join('\n'), { dateColumn: '1', textColumn: '3' }],
  [
    'paths',
    JSON.stringify(COUNTS.map((row) => ({ row }))),
    { dateColumn: 'row.start', textColumn: 'row.count' },
  ],
  ['named columns', ['from,to,n', ...ROWS].join('\n'), { dateColumn: 'from', textColumn: 'n' }],
])('reads the counts of %s', async (_, content, flags = {}) => {
  expect(await read(content, flags)).toEqual(
    COUNTS.map(({ start, count }) => ({ time: Date.parse(start), value: count })),
  );
});

test('a row with a bad date is not taken for a total', async () => {
  await expect(read(csv(...ROWS, 'soon,,5'))).rejects.toThrow('line 5: its timestamp is missing');
});
