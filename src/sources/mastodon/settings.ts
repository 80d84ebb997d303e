import { z } from 'zod';
import type { Reader } from '../../settings/reader.ts';
import type { MastodonFeed } from '../../settings/types.ts';
import { secret, serviceUrl } from '../../settings/values.ts';

const MAX_TAGS = 20;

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

export const readTags = (read: Reader): string[] => read.parse('MASTODON_TAGS', tags) ?? ['azure'];

export const readMastodon = (read: Reader): Pick<MastodonFeed, 'server' | 'token'> => ({
  server: read.parse('MASTODON_SERVER', server) ?? 'https://mastodon.social',
  token: read.parse('MASTODON_TOKEN', secret),
});
