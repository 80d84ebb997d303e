// A topic's own themes.
import { z } from 'zod';
import { createThemeRules, type ThemeRules, toThemeKey } from '../themes/rules.ts';
import { keywordList } from './keywords.ts';
import type { Topic } from './topic.ts';

const MAX_THEMES = 20;
const NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} &'+./_-]{0,39}$/u;

const SHAPE = 'Write it as { "billing": ["invoice", "refund"] }.';

const listKeys = (themes: object): string[] => Object.keys(themes).map(toThemeKey);

export const THEME_KEYS = {
  themes: z
    .record(z.string(), keywordList('["invoice", "refund"]'), `not an object. ${SHAPE}`)
    .refine(
      (themes) => listKeys(themes).length <= MAX_THEMES,
      `more than ${MAX_THEMES} themes. Remove some.`,
    )
    .refine(
      (themes) => Object.keys(themes).every((name) => NAME.test(name)),
      'has a name that is not valid. Use 1 to 40 letters, digits, spaces and hyphens.',
    )
    .refine(
      (themes) => new Set(listKeys(themes)).size === listKeys(themes).length,
      'has two names that differ only in case or spacing. Join their words under one.',
    )
    .optional()
    .describe(
      `Up to ${MAX_THEMES} [themes of your own](dashboard.md#your-own-themes), each a name and its words`,
    ),
};

export const buildThemeRules = (topics: readonly Topic[]): Map<string, ThemeRules> =>
  new Map(
    topics.map((topic) => [
      topic.name,
      createThemeRules(topic.name, { searchTerms: listSearchTerms(topic), themes: topic.themes }),
    ]),
  );

/** Its keywords, its hashtags, and the words of its X query that are no operator and no exclusion. */
function listSearchTerms({ keywords = [], twitter, mastodon }: Topic): string[] {
  const query =
    typeof twitter === 'string' ? (twitter.match(/-?"[^"]*"|-\([^)]*\)|[^\s()]+/g) ?? []) : [];
  const tags = Array.isArray(mastodon) ? mastodon.map(String) : [];
  return [...keywords, ...tags, ...query.filter((term) => !/^-|:|^OR$/.test(term))];
}
