import { z } from 'zod';
import type { Context } from '../domain/context.ts';
import { SENTIMENTS } from '../domain/ports/scorer.ts';
import type { Filter } from '../domain/ports/store.ts';
import { type PostRef, SOURCE_NAMES } from '../domain/post.ts';
import { InputError } from '../domain/problem.ts';
import { mentions, type Result, toPostRef } from '../domain/result.ts';
import { timeParameter, topicParameter } from './filter.ts';

/** Tables cannot search, so one request reads this many rows at most. */
export const MAX_READ = 20_000;

const text = z.string().optional();
const number = z.number().optional();

export const ResultView = z.object({
  topic: z.string(),
  source: z.enum(SOURCE_NAMES),
  postId: z.string(),
  createdAt: z.string(),
  text: z.string(),
  status: z.enum(['scored', 'unscored']),
  sentiment: z.enum(SENTIMENTS).optional(),
  reason: text,
  score: number,
  positive: number,
  neutral: number,
  negative: number,
  aspects: z
    .array(
      z.object({
        target: z.string(),
        sentiment: z.enum(SENTIMENTS),
        opinions: z.array(z.string()),
      }),
    )
    .optional(),
  language: text,
  url: text,
  authorId: text,
  version: text,
  scorer: text,
  modelVersion: text,
  scoredAt: text,
  enqueuedAt: text,
  offset: text,
  sequenceNumber: number,
  schemaVersion: z.int(),
});

export const PostsPage = z.object({
  posts: z.array(ResultView).describe('Newest first'),
  cursor: text.describe(
    'Present while there may be more. A page of a search can be empty and still have one',
  ),
});
export type PostsPage = z.infer<typeof PostsPage>;

const PageCursor = z.object({
  topic: topicParameter,
  source: z.enum(SOURCE_NAMES),
  id: z.string(),
  createdAt: timeParameter,
});

export async function loadPosts(
  { store }: Context,
  { search, ...filter }: Filter,
  { limit, cursor }: { limit: number; cursor?: string },
): Promise<PostsPage> {
  const paging = {
    after: cursor ? fromCursor(cursor) : undefined,
    pageSize: search ? undefined : Math.min(limit + 2, 1000),
  };
  const posts: Result[] = [];
  let [read, last]: [number, Result | undefined] = [0, undefined];
  for await (const { etag: _, ...result } of store.results.list(filter, paging)) {
    const found = mentions(result.text, search);
    if (last && ((found && posts.length === limit) || read === MAX_READ)) {
      return { posts, cursor: Buffer.from(JSON.stringify(toPostRef(last))).toString('base64url') };
    }
    if (found) posts.push(result);
    [read, last] = [read + 1, result];
  }
  return { posts };
}

function fromCursor(cursor: string): PostRef {
  try {
    return PageCursor.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw new InputError('cursor must be one that an earlier page gave.');
  }
}
