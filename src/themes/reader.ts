import type { Result } from '../domain/result.ts';
import { loadExtractor } from './phrases/load.ts';
import { findThemeRules, type ThemeRules } from './rules.ts';

/** A result, with the phrases that were stored beside it, if any were. */
export type PhrasedResult = Result & { phrases?: string[] };

export interface PostThemes {
  /** The keys of its topic's own themes. */
  own: string[];
  found: string[];
}

export type ThemeReader = (post: PhrasedResult) => PostThemes;

/** Counts and lists both ask this which themes a post has, so they agree. */
export async function loadThemeReader(
  context: Parameters<typeof findThemeRules>[0],
): Promise<ThemeReader> {
  const extract = await loadExtractor();
  const rulesByTopic = new Map<string, ThemeRules>();
  return (post) => {
    const rules = rulesByTopic.get(post.topic) ?? findThemeRules(context, post.topic);
    rulesByTopic.set(post.topic, rules);
    const phrases = post.phrases ?? extract(post);
    return {
      own: rules.matchOwn(post.text),
      found: phrases.filter((phrase) => !rules.own.has(phrase)),
    };
  };
}

export const hasTheme = ({ own, found }: PostThemes, key: string): boolean =>
  own.includes(key) || found.includes(key);
