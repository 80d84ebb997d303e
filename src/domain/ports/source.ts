import type { Span } from '../../util/time.ts';
import type { Post, SourceName } from '../post.ts';
import type { Grant } from './budget.ts';

/** One topic's posts from one service. */
export interface Source {
  name: SourceName;
  topic: string;
  /** A digest of the address and credentials. A hold placed on one account does not bind another. */
  account: string;
  /**
   * Yields what follows `cursor` (undefined at first), and asks for a page only once the one before is safe.
   * Throws a `ProblemError` when it cannot go on, and returns early, between pages, once `stop` is aborted.
   */
  read(cursor: unknown, stop: AbortSignal): AsyncIterable<Page>;
  /** Tries the service at no cost, and throws what a poll would. May resolve to a remark, which `doctor` prints. */
  check?: () => Promise<unknown>;
  /** Said wherever the source is named, as when its posts are made up. */
  notice?: string;
}

export interface Page extends Progress {
  posts: Post[];
  /** What this page found to be beyond reach. A gap replaces an earlier one with the same `from`. */
  gaps?: FoundGaps;
}

export type FoundGaps = (Unread & { reason: string })[];

/** Where a source stands once a page is safe. */
export interface Progress {
  /** The source's own JSON, handed back at the next poll. */
  cursor: unknown;
  /** Everything before this time has been read, is owed, or lies in a gap. */
  through: string;
  owed?: Unread[];
}

export interface Unread extends Span {
  /** The volume it is thought to hold, judged by the posts read next to it. */
  postsPerHour?: number;
}

export interface Gap extends Unread {
  topic: string;
  source: SourceName;
  reason: string;
}

/** The right to pay for posts, reserved before each paid call. */
export interface Allowance {
  /** Grants between `least` and `most` posts, or throws a deferred `ProblemError`. `owed` reads rank below new ones. */
  reserve(request: { least: number; most: number; owed: boolean }): Promise<Grant>;
}

// By name and not by query, so that changing a topic's query neither replays nor skips.
export const cursorKey = ({ topic, name }: Pick<Source, 'topic' | 'name'>): string =>
  `${topic}_${name}`;
