import { z } from 'zod';
import type { Context } from '../domain/context.ts';
import type { PostRef } from '../domain/post.ts';
import { InputError } from '../domain/problem.ts';
import { type Result, ResultSchema, toPostRef } from '../domain/result.ts';
import { SOURCE_NAMES } from '../sources/registry.ts';
import { timeParameter, topicParameter } from './filter.ts';
import { createPostTest, type PostFilter } from './matching.ts';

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
      'Present while there may be more. A page of a search or a theme can be empty and still have one',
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
  context: Context,
  { search, theme, relevant = 'true', ...filter }: PostFilter,
  { limit, cursor }: { limit: number; cursor?: string },
): Promise<PostsPage> {
  const paging = {
    after: cursor ? decodeCursor(cursor) : undefined,
    pageSize: search || theme || relevant === 'false' ? undefined : Math.min(limit + 2, 1000),
    phrases: Boolean(theme),
  };
  const passes = await createPostTest(context, { search, theme, relevant });
  const posts: Result[] = [];
  let read = 0;
  let last: Result | undefined;
  for await (const post of context.store.results.list(filter, paging)) {
    const { etag: _etag, phrases: _phrases, ...result } = post;
    const found = passes(post);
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
