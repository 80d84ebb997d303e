import type { Result } from '../domain/result.ts';
import { HANDLE, LINK } from './tokens.ts';

const PUNCTUATION = String.raw`[^\p{L}\p{N}\p{So}]`;
const DECORATION = new RegExp(`${LINK}|${HANDLE}|${PUNCTUATION}`, 'gu');

/** What is left of a text once a paste has been given its own mentions, link or punctuation. */
const stripToCore = (text: string): string => text.toLowerCase().replace(DECORATION, '');

export const hashCore = (text: string): number => hashText(stripToCore(text));

/** FNV-1a, stirred at the end so that its low bits are even too. Rollups hold these: never change it. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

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
