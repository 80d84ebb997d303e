import type { Post } from '../domain/post.ts';
import type { Topic } from '../settings/topic.ts';
import { createMatcher } from '../text/keywords.ts';

/** Gives whether a topic wants a post left out. */
export function createExclusion({
  exclude = [],
  excludeAuthors = [],
}: Partial<Topic>): (post: Post) => boolean {
  const hasExcludedWord = createMatcher(exclude);
  const authors = new Set<string | undefined>(excludeAuthors);
  return ({ text, authorId }) =>
    authors.has(authorId) || (exclude.length > 0 && hasExcludedWord(text));
}
