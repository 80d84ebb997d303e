// Puts a topic's exclusions into its query, so that what they leave out is neither counted nor paid for.
import type { TwitterSubscription } from './settings.ts';

/** On X's self-serve plans. */
export const MAX_QUERY_LENGTH = 512;

export type Exclusions = Pick<TwitterSubscription, 'exclude' | 'excludeAuthors'>;

/** X drops the signs at a word's edge, so `-"C++"` would leave out every post about C. */
const SAFE_PHRASE = /^(?=@?[\p{L}\p{N}\p{So}])[^"“”\\+#]*[\p{L}\p{M}\p{N}\p{So}]$/u;

/** Any other `authorId` is from another source, and X would take it for a user name. */
const USER_ID = /^\d{1,19}$/;

/** `unsent` are those that do not fit, or that X would misread. */
export function addExclusions(
  base: string,
  { exclude = [], excludeAuthors = [] }: Exclusions,
): { query: string; unsent: string[] } {
  const terms = new Map([
    ...exclude.map((phrase) => [phrase, negatePhrase(phrase)] as const),
    ...excludeAuthors
      .filter((id) => USER_ID.test(id))
      .map((id) => [`author ${id}`, `-from:${id}`] as const),
  ]);
  let query = base;
  const unsent: string[] = [];
  for (const [name, term] of terms) {
    if (term && `${query} ${term}`.length <= MAX_QUERY_LENGTH) query += ` ${term}`;
    else unsent.push(name);
  }
  return { query, unsent };
}

function negatePhrase(phrase: string): string | undefined {
  const words = phrase.replace(/(^|\s)#+/g, '$1');
  return SAFE_PHRASE.test(words) ? `-"${words}"` : undefined;
}
