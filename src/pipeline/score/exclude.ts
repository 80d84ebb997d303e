import type { Context, Run } from '../../domain/context.ts';
import { identifyPost, type Post } from '../../domain/post.ts';
import { findRetentionStart } from '../deletion/retention.ts';

export interface ExcludedPost {
  post: Post;
  reason: string;
}

/**
 * Those of these posts, none of which is stored, that must stay out. Call it after looking for their results:
 * a tombstone is written before its result is removed, so one of the two is always seen.
 */
export async function findExcluded(
  context: Context,
  posts: readonly Post[],
  { importing }: Pick<Run, 'importing'>,
): Promise<ExcludedPost[]> {
  const oldest = findRetentionStart(context);
  const removed = await context.store.tombstones.find(
    posts.filter(({ createdAt }) => createdAt >= oldest),
  );
  return posts.flatMap((post) => {
    if (post.createdAt < oldest) return { post, reason: 'It is older than RETENTION_DAYS.' };
    const removal = removed.get(identifyPost(post));
    return removal === 'erased' || (removal && !importing)
      ? { post, reason: 'It was deleted by its author, or purged.' }
      : [];
  });
}

export function without(excluded: readonly ExcludedPost[]): (post: Post) => boolean {
  const out = new Set(excluded.map(({ post }) => post));
  return (post) => !out.has(post);
}
