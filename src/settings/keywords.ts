// Keywords and exclusions, which several sources share.
import { z } from 'zod';
import { isSearchable } from '../text/keywords.ts';
import type { SettingTable, Values } from './define.ts';
import { slugify } from './topic.ts';

const MAX_KEYWORDS = 100;
const MAX_LENGTH = 100;
const MAX_AUTHORS = 1000;

/** `example` shows how such a list is written where it is being read. */
export function keywordList(example: string, least = 1): z.ZodType<string[], string[]> {
  const fault = `not a list of ${least} to ${MAX_KEYWORDS} words or phrases. Write it as ${example}.`;
  const keyword = z
    .string(fault)
    .trim()
    // People quote a phrase, as they would in a search.
    .transform((text) =>
      text
        .replace(/^["“](.*)["”]$/s, '$1')
        .replace(/\s+/g, ' ')
        .trim(),
    )
    .refine(
      (text) => text.length <= MAX_LENGTH,
      `has an entry of over ${MAX_LENGTH} characters. Part the entries with commas.`,
    )
    .refine(isSearchable, 'has an entry with no letter, digit or emoji in it. Remove that one.')
    .refine(
      (text) => !/\p{Cc}/u.test(text),
      'holds an invisible control character. Type it again.',
    );
  return z.array(keyword, fault).min(least, fault).max(MAX_KEYWORDS, fault);
}

const withCommas = (example: string): z.ZodType<string[], string> =>
  z
    .string()
    .transform((text) => text.split(/[,，、]/).filter((entry) => entry.trim()))
    .pipe(keywordList(example));

export const KEYWORD_SETTINGS = {
  MOODWIRE_KEYWORDS: {
    schema: withCommas('Zed, zed.dev'),
    doc: `Up to ${MAX_KEYWORDS} [words and phrases](sources.md#keywords), with commas, to follow on Bluesky and Hacker News. The first names the topic, unless \`TOPIC\`, an X query or a hashtag does`,
    keepsHash: true,
    replacedByTopicsFile: true,
  },
} satisfies SettingTable;

export const EXCLUSION_SETTINGS = {
  MOODWIRE_EXCLUDE: {
    schema: withCommas('giveaway, is dead'),
    doc: 'Words and phrases, with commas. A post that has one is [left out](sources.md#leaving-posts-out), on every source and in every topic',
    keepsHash: true,
  },
} satisfies SettingTable;

const AUTHORS_FAULT = `not a list of up to ${MAX_AUTHORS} authors. Give each authorId as text, in quotation marks.`;

/** Keys of a topic in topics.json. */
export const KEYWORD_KEYS = {
  keywords: keywordList('["Zed", "zed.dev"]')
    .optional()
    .describe('[Words and phrases](sources.md#keywords) to follow on Bluesky and Hacker News'),
  exclude: keywordList('["giveaway", "is dead"]', 0)
    .optional()
    .describe('Words and phrases. A post that has one is left out, on every source'),
  excludeAuthors: z
    .array(
      z.string(AUTHORS_FAULT).trim().min(1, AUTHORS_FAULT).max(300, AUTHORS_FAULT),
      AUTHORS_FAULT,
    )
    .max(MAX_AUTHORS, AUTHORS_FAULT)
    .optional()
    .describe('Authors whose posts are left out, by their `authorId`'),
};

/** For a source that follows keywords: how the settings describe the one topic. */
export const KEYWORD_TOPIC = {
  setting: 'MOODWIRE_KEYWORDS',
  describe: ({ MOODWIRE_KEYWORDS: keywords = [] }: Values<typeof KEYWORD_SETTINGS>) => ({
    keys: { keywords },
    name: slugify(keywords[0] ?? ''),
  }),
};
