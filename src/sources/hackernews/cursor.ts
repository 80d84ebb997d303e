// Where a topic stands on Hacker News. Times are in milliseconds.
import { z } from 'zod';
import type { Progress } from '../../domain/ports/source.ts';
import { ProblemError } from '../../domain/problem.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { DAY, iso } from '../../util/time.ts';
import { packSeen, type Seen, unpackSeen } from './seen.ts';

export const LOOKBACK = 7 * DAY;

/** One keyword's reading of a span, from its newest item back. */
const Pass = z.object({
  from: z.number(),
  /** Comes down with each page. */
  to: z.number(),
  /** How far the index had come when it began. */
  indexed: z.number(),
  /** Its hits so far, if it is a sweep. */
  swept: z.number().optional(),
});
export type Pass = z.infer<typeof Pass>;

const Position = z.object({
  /** A fingerprint of the keyword. */
  key: z.string(),
  /** Where its lookback begins. */
  since: z.number(),
  /** Absent until the lookback is read. */
  through: z.number().optional(),
  nextSweep: z.number().optional(),
  pass: Pass.optional(),
});
export type Position = z.infer<typeof Position>;

/** The index stood still at `from`, and was found to be up to date again at `ended`. */
const Stall = z.object({ from: z.number(), ended: z.number().optional() });
export type Stall = z.infer<typeof Stall>;

const Saved = z.object({
  v: z.literal(1),
  /** The keyword that has waited longest is first. */
  positions: z.array(Position),
  seen: z.string(),
  /** Before this, `seen` is not whole, so nothing is read again. */
  floor: z.number(),
  stall: Stall.optional(),
  allowance: z.object({ requests: z.number(), at: z.number() }).optional(),
});

export type Cursor = Omit<z.infer<typeof Saved>, 'seen'> & { seen: Seen };

export const identifyKeyword = (keyword: string): string =>
  fingerprint(keyword.toLowerCase()).slice(0, 10);

/** Drops the keywords that are no longer followed, and starts each new one at `since`. */
export function openCursor(saved: unknown, keys: readonly string[], since: number): Cursor {
  const cursor = parseCursor(saved);
  const kept = cursor.positions.filter(({ key }) => keys.includes(key));
  const added = keys.filter((key) => !kept.some((position) => position.key === key));
  return { ...cursor, positions: [...added.map((key) => ({ key, since })), ...kept] };
}

function parseCursor(saved: unknown): Cursor {
  if (saved === undefined) return { v: 1, positions: [], seen: new Map(), floor: 0 };
  try {
    const cursor = Saved.parse(saved);
    return { ...cursor, seen: unpackSeen(cursor.seen) };
  } catch {
    throw new ProblemError({
      code: 'hackernews-bad-cursor',
      message:
        "The topic's place on Hacker News was saved in a form that this version cannot read.",
      cure: "Upgrade Moodwire, or delete the topic's row in the table `state` to start it over.",
      needsAction: true,
    });
  }
}

/** A copy of the cursor to save, and what it has left unread. */
export function describeProgress(cursor: Cursor, now: number): Progress {
  const { positions, stall } = cursor;
  const unread = positions.map(({ pass, through, since }) => pass?.from ?? through ?? since);
  const oldestNeeded = Math.min(now - LOOKBACK, stall?.from ?? now, ...unread) - DAY;
  const { packed, floor } = packSeen(cursor.seen, oldestNeeded);
  const saved = { ...cursor, seen: packed, floor: Math.max(cursor.floor, floor, oldestNeeded) };

  const reached = positions.flatMap(({ through, pass }) => through ?? pass?.indexed ?? []);
  const lookbacks = positions.flatMap(({ through, since }) => (through === undefined ? since : []));
  const through = Math.min(...(reached.length > 0 ? reached : lookbacks));
  const owed = [
    { from: Math.min(...lookbacks), to: through },
    // An index that has caught up with the present may still be filling in what it missed.
    { from: stall?.from ?? through, to: Math.min(stall?.ended ?? through, through) },
  ].filter(({ from, to }) => from < to);

  return {
    cursor: structuredClone(saved),
    through: iso(through),
    owed: owed.map(({ from, to }) => ({ from: iso(from), to: iso(to) })),
  };
}
