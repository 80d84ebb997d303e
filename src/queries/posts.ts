import { z } from 'zod';
import type { Context } from '../domain/context.ts';
import type { Filter } from '../domain/ports/store.ts';
import type { PostRef } from '../domain/post.ts';
import { InputError } from '../domain/problem.ts';
import { mentions, type Result, ResultSchema, toPostRef } from '../domain/result.ts';
import { SOURCE_NAMES } from '../sources/registry.ts';
import { timeParameter, topicParameter } from './filter.ts';

/** Tables cannot search, so one request reads this many rows at most. */
export const MAX_READ = 20_000;

const ResultView = ResultSchema.extend({
  source: z.enum(SOURCE_NAMES),
  scorer: z.string().optional(),
});

export const PostsPage = z.object({
  posts: z.array(ResultView).describe('Newest first'),
  cursor: z
    .string()
    .optional()
    .describe(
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
    after: cursor ? decodeCursor(cursor) : undefined,
    pageSize: search ? undefined : Math.min(limit + 2, 1000),
  };
  const posts: Result[] = [];
  let read = 0;
  let last: Result | undefined;
  for await (const { etag: _, ...result } of store.results.list(filter, paging)) {
    const found = mentions(result.text, search);
    const pageIsFull = found && posts.length === limit;
    if (last && (pageIsFull || read === MAX_READ)) return { posts, cursor: encodeCursor(last) };
    if (found) posts.push(result);
    read++;
    last = result;
  }
  return { posts };
}

function encodeCursor(last: Result): string {
  return Buffer.from(JSON.stringify(toPostRef(last))).toString('base64url');
}

function decodeCursor(cursor: string): PostRef {
  try {
    return PageCursor.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw new InputError('cursor must be one that an earlier page gave.');
  }
}
