import type { Result } from '../domain/result.ts';

/** What is left of a text once a paste has been given its own mentions, link or punctuation. */
const stripToCore = (text: string): string =>
  text.toLowerCase().replace(/https?:\/\/\S+|@\w+|[^\p{L}\p{N}\p{So}]/gu, '');

/** The first post of each author and of each text. */
export function keepDistinctPosts<T extends Pick<Result, 'text' | 'authorId'>>(
  results: readonly T[],
): T[] {
  const [authors, texts] = [new Set<string | undefined>(), new Set<string>()];
  return results.filter(({ text, authorId }) => {
    const core = stripToCore(text);
    const heard = (authorId !== undefined && authors.has(authorId)) || texts.has(core);
    authors.add(authorId);
    texts.add(core);
    return !heard;
  });
}
