import type { Span } from '../../util/time.ts';
import type { Post, SourceName } from '../post.ts';
import type { Volume } from '../rollup.ts';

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
  /** Shared by the sources of a service that reads all its topics at once. A poll then calls this and not `read`. */
  readTogether?: ReadTogether;
  /** Tries the service at no cost, and throws what a poll would. May resolve to a remark, which `doctor` prints. */
  check?: () => Promise<unknown>;
  /** Finds out the topic's size before its first poll. It may cost as much as one post. */
  measure?: () => Promise<TopicSize | undefined>;
  /** Whether the topic wants a post left out. */
  excludes?(post: Post): boolean;
  /** Set by a source that no budget restrains. A flood of posts is then counted, and only a sample of it stored. */
  limitsFloods?: boolean;
  /** Said wherever the source is named, as when its posts are made up. */
  notice?: string;
}

/** Like `read`, for the topics whose cursors are given. */
export type ReadTogether = (
  cursors: ReadonlyMap<string, unknown>,
  stop: AbortSignal,
) => AsyncIterable<TopicPage>;

export interface TopicPage {
  topic: string;
  page: Page;
}

export interface Page extends Progress {
  posts: Post[];
  /** What this page found to be beyond reach. A gap replaces an earlier one with the same `from`. */
  gaps?: FoundGaps;
  volumes?: VolumeChange[];
}

/** The count of the five minutes from `start`, whose posts were not all read. Without a `volume`, they now have been. */
export interface VolumeChange {
  start: string;
  volume?: Volume;
}

export type FoundGaps = (Unread & { reason: string })[];

/** Where a source stands once a page is safe. */
export interface Progress {
  /** The source's own JSON, handed back at the next poll. */
  cursor: unknown;
  /** Everything before this time has been read or counted, is owed, or lies in a gap. */
  through: string;
  owed?: Unread[];
  size?: TopicSize;
}

/** How a topic compares with its budget, on a source that charges for posts. */
export interface TopicSize {
  postsPerDay: number;
  /** What reading every post would cost in 30 days. */
  dollarsPerMonth: number;
  /** The share of its posts that the budget reads. */
  readShare: number;
  /** Its posts are being counted and sampled just now. */
  sampled: boolean;
  /** Why the volumes are rough, while they are. */
  countsRefused?: string;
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

// By name and not by query, so that changing a topic's query neither replays nor skips.
export const cursorKey = ({ topic, name }: Pick<Source, 'topic' | 'name'>): string =>
  `${topic}_${name}`;
