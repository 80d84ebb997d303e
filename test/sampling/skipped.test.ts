import fc from 'fast-check';
import { expect, test } from 'vitest';
import { advance, expire, nextRange } from '../../src/sources/twitter/cursor.ts';
import { getIdTime, idAt } from '../../src/sources/twitter/ids.ts';
import { contains } from '../../src/sources/twitter/range.ts';
import {
  PACKED_RANGES,
  packRanges,
  unpackRanges,
} from '../../src/sources/twitter/sampling/packed-ranges.ts';
import {
  findSkippedBelow,
  recordRead,
  skipUnread,
} from '../../src/sources/twitter/sampling/skipped.ts';
import { parseCursor, toProgress } from '../../src/sources/twitter/saved-cursor.ts';
import { iso, MINUTE } from '../../src/util/time.ts';

const START = Date.parse('2026-03-10T12:00:00Z');
const SEEDED = { seed: 1, numRuns: 300 };

test('ranges come back from packing as they were, whether or not they touch', () => {
  const edges = fc.uniqueArray(fc.bigInt(0n, 2n ** 63n), { minLength: 2, maxLength: 40 });
  fc.assert(
    fc.property(edges, fc.integer({ min: 1, max: 3 }), (ids, stride) => {
      const newestFirst = ids.toSorted((a, b) => (a > b ? -1 : 1));
      const ranges = newestFirst
        .slice(1)
        .map((from, index) => ({ from, to: newestFirst[index] }))
        .filter((_, index) => index % stride === 0);
      const packed = packRanges(ranges);
      expect(packed).toMatch(PACKED_RANGES);
      expect(unpackRanges(packed)).toEqual(ranges);
    }),
    SEEDED,
  );
});

test.each(['', 'ff', 'ff-', 'ff-1 ', 'g-1', 7])('a cursor that skips %j is refused', (skipped) => {
  expect(() => parseCursor({ v: 1, bound: '1000', owed: [], skipped })).toThrow(/cursor/i);
});

test('every post is read, owed, skipped or in a gap, exactly once, whatever the order of steps', () => {
  const moment = fc.nat(60).map((minutes) => idAt(START + minutes * MINUTE));
  const id = fc.tuple(moment, fc.bigInt(0n, 2n)).map(([first, low]) => first + low);
  const kind = fc.constantFrom('whole', 'whole', 'skip', 'skip', 'run', 'run', 'run', 'expire');
  const steps = fc.array(fc.record({ kind, at: moment, size: fc.nat(4) }), { size: 'medium' });
  const posts = fc.uniqueArray(id, { maxLength: 80, size: 'max' });

  fc.assert(
    fc.property(posts, steps, (ids, steps) => {
      const newestFirst = ids.toSorted((a, b) => (a > b ? -1 : 1));
      let cursor = { bound: idAt(START), owed: [] };
      const [read, gaps, aged] = [[], [], []];
      const isSkipped = (post) => cursor.skipped?.some((range) => contains(range, post));

      function search(range, size, record) {
        if (!range) return undefined;
        const found = newestFirst.filter((post) => contains(range, post));
        read.push(...found.slice(0, size));
        return record(cursor, range, { ids: found.slice(0, size), last: found.length <= size });
      }
      const take = {
        whole: (at, size) => search(nextRange(cursor, at), size, advance),
        run: (at, size) => search(findSkippedBelow(cursor, at), size, recordRead),
        skip: (at) => ({ cursor: skipUnread(cursor, at), gaps: [] }),
        expire(at) {
          aged.push(...ids.filter((post) => post < at && isSkipped(post)));
          return expire(cursor, at);
        },
      };

      for (const { kind, at, size } of steps) {
        const update = take[kind](at, size);
        if (!update) continue;
        cursor = parseCursor(toProgress(update.cursor).cursor);
        gaps.push(...update.gaps);
      }

      for (const post of ids) {
        const time = iso(getIdTime(post));
        const places = [
          ...[...read, ...aged].filter((other) => other === post),
          ...[...cursor.owed, ...(cursor.skipped ?? [])].filter((range) => contains(range, post)),
        ];
        // A gap is kept in whole milliseconds, so it may also cover a post that was read.
        const isLost =
          places.length === 0 && gaps.some(({ from, to }) => from <= time && time < to);
        expect(places.length + Number(isLost)).toBe(post < cursor.bound ? 1 : 0);
      }
    }),
    SEEDED,
  );
});
