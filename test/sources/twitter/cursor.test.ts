import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  advance,
  type CursorUpdate,
  expire,
  MAX_OWED,
  nextRange,
  type SearchCursor,
} from '../../../src/sources/twitter/cursor.ts';
import { getIdTime, idAt } from '../../../src/sources/twitter/ids.ts';
import { contains } from '../../../src/sources/twitter/range.ts';
import { parseCursor, toProgress } from '../../../src/sources/twitter/saved-cursor.ts';
import { iso } from '../../../src/util/time.ts';

const START = Date.parse('2026-03-10T12:00:00Z');

it('leaves every post read once, owed or in a gap, whatever the order of reads and expiries', () => {
  const moment = fc.nat(60).map((ms) => idAt(START + ms));
  const id = fc.tuple(moment, fc.bigInt(0n, 2n)).map(([first, low]) => first + low);
  const step = fc.oneof(
    { weight: 5, arbitrary: fc.record({ ceiling: moment, size: fc.nat(4) }) },
    { weight: 1, arbitrary: fc.record({ horizon: moment }) },
  );
  const posts = fc.uniqueArray(id, { maxLength: 80, size: 'max' });

  const property = fc.property(
    posts,
    fc.array(step, { maxLength: 30, size: 'max' }),
    (ids, steps) => {
      const newestFirst = ids.toSorted((a, b) => Number(b - a));
      const read: bigint[] = [];
      const gaps = new Map<string, string>();
      let cursor: SearchCursor = { bound: idAt(START), owed: [] };

      function search(ceiling: bigint, size: number): CursorUpdate | undefined {
        const range = nextRange(cursor, ceiling);
        if (!range) return undefined;
        const matches = newestFirst.filter((id) => contains(range, id));
        read.push(...matches.slice(0, size));
        return advance(cursor, range, {
          ids: matches.slice(0, size),
          last: matches.length <= size,
        });
      }

      for (const step of steps) {
        const move =
          'horizon' in step ? expire(cursor, step.horizon) : search(step.ceiling, step.size);
        if (!move) continue;
        expect(move.cursor.bound).toBeGreaterThanOrEqual(cursor.bound);
        cursor = parseCursor(toProgress(move.cursor).cursor);
        for (const gap of move.gaps) gaps.set(gap.from, gap.to);
      }

      for (const id of ids) {
        const time = iso(getIdTime(id));
        const places =
          read.filter((other) => other === id).length +
          cursor.owed.filter((r) => contains(r, id)).length;
        const lost = [...gaps].some(([from, to]) => from <= time && time < to);
        if (id >= cursor.bound) expect(places).toBe(0);
        else expect(places === 1 || (places === 0 && lost)).toBe(true);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('gives up the oldest range, with its volume, once too many are owed', () => {
  let move: CursorUpdate = { cursor: { bound: idAt(START), owed: [] }, gaps: [] };
  for (let minute = 1; minute <= MAX_OWED + 1; minute++) {
    expect(move.gaps).toEqual([]);
    const top = START + minute * 60_000;
    const range = { from: move.cursor.bound, to: idAt(top) };
    move = advance(move.cursor, range, {
      ids: [idAt(top - 9000), idAt(top - 10_000)],
      last: false,
    }) as CursorUpdate;
  }
  expect(move.cursor.owed).toHaveLength(MAX_OWED);
  expect(move.gaps).toMatchObject([
    { from: iso(START), to: iso(START + 50_000), postsPerHour: 3600 },
  ]);
});
