import type { Result } from '../domain/result.ts';
import { HANDLE, LINK } from './tokens.ts';

const PUNCTUATION = String.raw`[^\p{L}\p{N}\p{So}]`;
const DECORATION = new RegExp(`${LINK}|${HANDLE}|${PUNCTUATION}`, 'gu');

/** What is left of a text once a paste has been given its own mentions, link or punctuation. */
export const stripToCore = (text: string): string => text.toLowerCase().replace(DECORATION, '');

/** The first post of each author and of each text. */
export function keepDistinctPosts<T extends Pick<Result, 'text' | 'authorId'>>(
  results: readonly T[],
): T[] {
  const authors = new Set<string | undefined>();
  const texts = new Set<string>();
  return results.filter(({ text, authorId }) => {
    const core = stripToCore(text);
    const repeats = (authorId !== undefined && authors.has(authorId)) || texts.has(core);
    authors.add(authorId);
    texts.add(core);
    return !repeats;
  });
}
