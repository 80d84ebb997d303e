import { z } from 'zod';
import { slugify } from '../../settings/topic.ts';
import { checkedBy } from '../../settings/values.ts';

/** X's longest, on its Enterprise tier, less room for the filters that a poll adds. */
const MAX_LENGTH = 4000;

/** Its syntax is checked when it is polled, so that one topic's bad query stops no other. */
export const query = checkedBy(
  findQueryFault,
  z.string('not text. Give an X search, such as "#Azure".').trim(),
)
  // A query copied from a web page has no-break spaces between its terms.
  .transform((text) => text.replace(/\s+/g, ' '));

function findQueryFault(text: string): string | undefined {
  if (!text) return 'empty. Give an X search, such as "#Azure".';
  if (text.length > MAX_LENGTH)
    return `over ${MAX_LENGTH} characters. Split it among several topics.`;
  if (/(?!\s)\p{Cc}/u.test(text)) return 'holds an invisible control character. Type it again.';
  return undefined;
}

/**
 * A name from the first term that the query asks for, so that adding terms later keeps the topic.
 * Stored rows carry the name, so this splits the query itself, and does not follow changes to `splitQuery`.
 */
export function nameFromQuery(text: string): string | undefined {
  const wanted = text.replace(/(?<![^\s(])-(\([^)]*\)|"[^"]*"|[^\s)]+)/g, '');
  return (wanted.match(/"[^"]*"|[^\s()]+/g) ?? [])
    .filter((term) => term !== 'OR' && !/^(is|has|lang):/.test(term))
    .map((term) => slugify(term.replace(/^[a-z_]+:/, '')))
    .find(Boolean);
}
