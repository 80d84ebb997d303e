// Where each of a topic's feeds stands, and what follows from that.
import type { FoundGaps, Unread } from '../../domain/ports/source.ts';
import { DAY, HOUR, iso, MINUTE, SECOND } from '../../util/time.ts';
import type { Validators } from './client.ts';
import type { Item } from './items.ts';
import type { Fault, FeedError } from './problems.ts';
import { type Feed, nameFeed } from './settings.ts';

export interface Position {
  validators?: Validators;
  readAt?: number;
  /** It listed something then. */
  hadItems?: boolean;
  failure?: Fault & { count: number; retryAt: number };
}

export interface Cursor {
  v: 1;
  through: number;
  /** By the fingerprint of each feed's address. */
  positions: Record<string, Position>;
}

const FIRST_PAUSE = 4 * MINUTE;
const LONGEST_PAUSE = HOUR;

/** Even a 404 is tried again, as working feeds have answered it for days. */
export function backOff(position: Position, error: FeedError, now: number): Position {
  const { kind, message: phrase, waitMs = 0 } = error;
  const count = (position.failure?.count ?? 0) + 1;
  const pause = kind === 'gone' ? DAY : Math.min(FIRST_PAUSE * 2 ** (count - 1), LONGEST_PAUSE);
  const retryAt = now + Math.max(pause, Math.min(waitMs, DAY));
  return { ...position, failure: { kind, phrase, count, retryAt } };
}

/** For a feed that lists nothing that it listed before: the time in which items may have come and gone. */
export function findRollover(feed: Feed, before: Position, items: Item[], now: number): FoundGaps {
  const { readAt, hadItems } = before;
  if (readAt === undefined || !hadItems || items.length === 0) return [];
  const oldest = Math.min(now, ...items.map(({ time = now }) => time));
  if (oldest < readAt) return [];
  return [
    {
      // Gaps that start together replace each other, so each feed's starts a moment apart.
      from: iso(readAt - feed.number),
      to: iso(Math.min(oldest + SECOND, now)),
      reason: `${nameFeed(feed)} replaced all its items between two polls, so some may be missing.`,
    },
  ];
}

/** The time for which a failing feed is awaited. After a day, it no longer casts doubt on its siblings' counts. */
export function listOwed({ positions, through }: Cursor): Unread[] {
  const starts = Object.values(positions)
    .map(({ readAt = through }) => readAt)
    .filter((readAt) => readAt < through && through - readAt < DAY);
  return starts.length > 0 ? [{ from: iso(Math.min(...starts)), to: iso(through) }] : [];
}
