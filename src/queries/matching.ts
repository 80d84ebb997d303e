// The filters that tables cannot apply.
import type { Context } from '../domain/context.ts';
import type { Filter } from '../domain/ports/store.ts';
import { isRelevant, mentions, type Result } from '../domain/result.ts';
import { hasTheme, loadThemeReader, type PhrasedResult } from '../themes/reader.ts';
import { toThemeKey } from '../themes/rules.ts';

export interface PostFilter extends Filter {
  theme?: string;
  relevant?: 'true' | 'false' | 'any';
}

/** Gives whether a post passes `search`, `theme` and `relevant`. By default, an irrelevant post has no sentiment and no theme. */
export async function createPostTest(
  context: Context,
  { search, theme, sentiment, relevant = sentiment || theme ? 'true' : 'any' }: PostFilter,
): Promise<(post: PhrasedResult) => boolean> {
  const passes = (post: Result): boolean =>
    (relevant === 'any' || isRelevant(post) === (relevant === 'true')) &&
    mentions(post.text, search);
  if (!theme) return passes;
  const readThemes = await loadThemeReader(context);
  const key = toThemeKey(theme);
  return (post) => passes(post) && hasTheme(readThemes(post), key);
}

/** The posts that pass a filter, newest first. Throws once `stop` is aborted, even if none has passed. */
export async function* listMatching(
  context: Context,
  given: PostFilter,
  stop?: AbortSignal,
): AsyncIterable<Result> {
  const { search: _search, theme, relevant: _relevant, ...filter } = given;
  const passes = await createPostTest(context, given);
  for await (const post of context.store.results.list(filter, { phrases: Boolean(theme) })) {
    stop?.throwIfAborted();
    const { phrases: _, ...result } = post;
    if (passes(post)) yield result;
  }
}
