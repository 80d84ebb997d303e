import { z } from 'zod';
import type { SettingTable } from '../../settings/define.ts';
import { secret, serviceUrl } from '../../settings/values.ts';

export interface MastodonSubscription {
  topic: string;
  tags: string[];
  /** Absent for any language. */
  language?: string;
  server: string;
  token?: string;
}

export const MAX_TAGS = 20;

const WORD = String.raw`[\p{L}\p{M}\p{N}\p{Pc}]`;
/** Catalan's and Japanese's middle dots, and the invisible joiners of Persian and Indic scripts. Never first or last. */
const SEPARATOR = String.raw`[\u00B7\u30FB\p{Join_Control}]`;
const HASHTAG = new RegExp(`^[#＃]?${WORD}(?:(?:${WORD}|${SEPARATOR}){0,98}${WORD})?$`, 'u');

/** `example` shows how such a list is written where it is being read. */
export function tagList(example: string): z.ZodType<string[], string[]> {
  const fault = `not a list of 1 to ${MAX_TAGS} hashtags. Write it as ${example}.`;
  const tag = z
    .string(fault)
    .trim()
    .regex(HASHTAG, fault)
    .transform((text) => text.replace(/^[#＃]/, ''));
  return z.array(tag, fault).min(1, fault).max(MAX_TAGS, fault);
}

const tags = z
  .string()
  .transform((text) => text.split(/[\s,]+/).filter(Boolean))
  .pipe(tagList('azure,dotnet'));

// People name their server without a scheme.
const server = z
  .string()
  .transform((text) => (text.includes('://') ? text : `https://${text}`))
  .pipe(serviceUrl);

export const MASTODON_SETTINGS = {
  MASTODON_TAGS: {
    schema: tags,
    whenUnset: '[`azure`](#the-example-topic)',
    doc: `Up to ${MAX_TAGS} [hashtags](sources.md#mastodon), with commas. The first names the topic, unless \`TOPIC\` or an X query does`,
    keepsHash: true,
    replacedByTopicsFile: true,
  },
  MASTODON_SERVER: {
    schema: server,
    default: 'https://mastodon.social',
    doc: 'Any server. It shows the posts that have reached it, so a large one sees more',
  },
  MASTODON_TOKEN: {
    schema: secret,
    secret: true,
    doc: 'For a server that shows timelines to its members only. It needs the scope `read:statuses`',
  },
} satisfies SettingTable;
