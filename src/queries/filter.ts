import { z } from 'zod';
import { normalizeLanguage } from '../domain/language.ts';
import { SENTIMENTS } from '../domain/ports/scorer.ts';
import { STORED_TOPIC_NAME } from '../domain/post.ts';
import { InputError } from '../domain/problem.ts';
import { SOURCE_NAMES } from '../sources/registry.ts';
import { isStorableTime } from '../util/time.ts';
import type { PostFilter } from './matching.ts';

const MAX_SEARCH = 200;
const TIME_HINT = 'must be a date or time from 1970 on, such as 2026-12-21 or 2026-12-21T10:00:00Z';
const isoTime = z.union([z.iso.date(), z.iso.datetime({ offset: true })]);

/** A time without a zone is UTC. */
export const timeParameter = z.string().transform((text, context) => {
  const [, day, clock, seconds = ':00', zone = 'Z'] =
    /^([\d-]{10})(?:[T ](\d\d:\d\d)(:[\d.]+)?(Z|[+ -]\d\d:\d\d)?)?$/.exec(text) ?? [];
  // In a query string, an unescaped plus arrives as a space.
  const full = clock ? `${day}T${clock}${seconds}${zone.replace(' ', '+')}` : day;
  const parsed = new Date(isoTime.safeParse(full).data ?? Number.NaN);
  if (isStorableTime(parsed.getTime())) return parsed.toISOString();
  context.addIssue({ code: 'custom', message: TIME_HINT });
  return z.NEVER;
});

export const enumParameter = <const T extends readonly string[]>(
  values: T,
): z.ZodEnum<{ [K in T[number]]: K }> => z.enum(values, `must be one of ${values.join(', ')}`);

export const topicParameter = z
  .string('is needed')
  .regex(STORED_TOPIC_NAME, 'must be up to 40 of a-z, 0-9 and -');

/** The filters of the command line and the HTTP routes alike. */
export const FilterInput = z.object({
  topic: topicParameter.optional().describe('only this topic'),
  from: timeParameter.optional().describe('posts created at or after this date or time (UTC)'),
  to: timeParameter.optional().describe('posts created before this date or time (UTC)'),
  sentiment: enumParameter([...SENTIMENTS, 'unscored'])
    .optional()
    .describe(`${SENTIMENTS.join(', ')} or unscored`),
  source: enumParameter(SOURCE_NAMES).optional().describe(SOURCE_NAMES.join(', ')),
  language: z
    .string()
    .regex(/^[a-z]{2,3}(-[a-z]{2,8})?$/i, 'must be a language code, such as en')
    .optional()
    .describe('a language code, such as en'),
  search: z
    .string()
    .max(MAX_SEARCH, `must be at most ${MAX_SEARCH} characters`)
    .optional()
    .describe('text that the post contains, in any letter case'),
  theme: z
    .string()
    .max(MAX_SEARCH, `must be at most ${MAX_SEARCH} characters`)
    .optional()
    .describe('the name of a theme that the post has, as a summary gives it'),
  relevant: enumParameter(['true', 'false', 'any'])
    .optional()
    .describe(
      'true leaves out the posts judged irrelevant, false gives only those, any gives both',
    ),
});

/** Throws an `InputError` that names each bad value, with `prefix` before its name. */
export function parseInput<T>(schema: z.ZodType<T>, input: unknown, prefix = ''): T {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  throw new InputError(
    parsed.error.issues
      .map(({ path, message }) => `${prefix}${path.join('.')} ${message}.`)
      .join(' '),
  );
}

export function parseFilter(input: unknown, prefix = ''): PostFilter {
  const { sentiment, language, ...filter } = parseInput(FilterInput, input, prefix);
  if (filter.from && filter.to && filter.from > filter.to) {
    throw new InputError(`${prefix}from must not be later than ${prefix}to.`);
  }
  const outcome = sentiment === 'unscored' ? { status: sentiment } : { sentiment };
  return {
    ...filter,
    ...outcome,
    language: normalizeLanguage(language) ?? language?.toLowerCase(),
  };
}
