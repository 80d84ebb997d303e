/** One of `SOURCE_NAMES` in sources/registry.ts. */
export type SourceName = string;

/** What a user may call a topic. */
export const TOPIC_NAME = /^[a-z0-9-]{1,40}$/;

/** The demo's second topic. The dot keeps it apart from any user's. */
export const RIVAL_TOPIC = 'demo.rival';

/** What a post's topic may be. */
export const STORED_TOPIC_NAME = /^([a-z0-9-]{1,40}|demo\.rival)$/;

/** In UTF-16 code units: the most that one table column holds. */
export const MAX_TEXT_LENGTH = 32_768;

/** What makes a post the same post each time it arrives. */
export interface PostRef {
  topic: string;
  source: SourceName;
  id: string;
  /** Always as `Date.toISOString` writes it, in the years 1970 to 9999. */
  createdAt: string;
}

export interface Post extends PostRef {
  text: string;
  language?: string;
  url?: string;
  authorId?: string;
  /** Rises with each edit. */
  version?: string;
  delivery?: Delivery;
}

/** Where a post stood in the hub. */
export interface Delivery {
  offset?: string;
  sequenceNumber?: number;
  enqueuedAt?: string;
}

export const identifyPost = (post: PostRef): string =>
  `${post.topic} ${post.source} ${post.createdAt} ${post.id}`;

/** Orders ids and versions, which are often numbers too long for a double. */
export function compareIds(a = '', b = ''): number {
  return a.length - b.length || (a < b ? -1 : Number(a > b));
}
