import type { Context, Run } from '../../domain/context.ts';
import { identity, type Post } from '../../domain/post.ts';
import { keptFrom } from '../deletion/retention.ts';

export interface Unwanted {
  post: Post;
  reason: string;
}

/**
 * Those of these posts, none of which is stored, that must stay out. Call it after looking for their results:
 * a tombstone is written before its result is removed, so one of the two is always seen.
 */
export async function unwantedOf(
  context: Context,
  posts: readonly Post[],
  { importing }: Pick<Run, 'importing'>,
): Promise<Unwanted[]> {
  const oldest = keptFrom(context);
  const removed = await context.store.tombstones.find(posts.filter(({ createdAt }) => createdAt >= oldest));
  return posts.flatMap((post) => {
    if (post.createdAt < oldest) return { post, reason: 'It is older than RETENTION_DAYS.' };
    const removal = removed.get(identity(post));
    return removal === 'erased' || (removal && !importing)
      ? { post, reason: 'It was deleted by its author, or purged.' }
      : [];
  });
}

export function without(unwanted: readonly Unwanted[]): (post: Post) => boolean {
  const out = new Set(unwanted.map(({ post }) => post));
  return (post) => !out.has(post);
}
