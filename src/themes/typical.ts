import type { PostRef } from '../domain/post.ts';
import type { SampledPost } from './tally.ts';

/** The sampled posts of a theme, those first that say what its other posts say, and little else. */
export function rankTypicalPosts(sample: readonly SampledPost[], key: string): PostRef[] {
  const posts = sample.filter(({ phrases }) => phrases.includes(key));
  const uses = new Map<string, number>();
  for (const phrase of posts.flatMap(({ phrases }) => phrases))
    uses.set(phrase, (uses.get(phrase) ?? 0) + 1);

  return posts
    .map(({ post, rank, phrases }) => {
      const shared = phrases.reduce((sum, phrase) => sum + (uses.get(phrase) ?? 1) - 1, 0);
      return { post, rank, likeness: shared / Math.sqrt(phrases.length + 2) };
    })
    .sort((a, b) => b.likeness - a.likeness || a.rank - b.rank)
    .map(({ post }) => post);
}
