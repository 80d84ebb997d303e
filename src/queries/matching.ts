// The filters that tables cannot apply.
import type { Context } from '../domain/context.ts';
import type { Filter } from '../domain/ports/store.ts';
import { mentions, type Result } from '../domain/result.ts';
import { hasTheme, loadThemeReader, type PhrasedResult } from '../themes/reader.ts';
import { toThemeKey } from '../themes/rules.ts';

export interface PostFilter extends Filter {
  theme?: string;
}

/** Gives whether a post passes `search` and `theme`. */
export async function createPostTest(
  context: Context,
  { search, theme }: PostFilter,
): Promise<(post: PhrasedResult) => boolean> {
  if (!theme) return ({ text }) => mentions(text, search);
  const readThemes = await loadThemeReader(context);
  const key = toThemeKey(theme);
  return (post) => mentions(post.text, search) && hasTheme(readThemes(post), key);
}

/** The posts that pass a filter, newest first. Throws once `stop` is aborted, even if none has passed. */
export async function* listMatching(
  context: Context,
  { search, theme, ...filter }: PostFilter,
  stop?: AbortSignal,
): AsyncIterable<Result> {
  const passes = await createPostTest(context, { search, theme });
  for await (const post of context.store.results.list(filter, { phrases: Boolean(theme) })) {
    stop?.throwIfAborted();
    const { phrases: _, ...result } = post;
    if (passes(post)) yield result;
  }
}
