import { ProblemError } from '../../domain/problem.ts';
import { spellLanguage } from './language.ts';
import { badQuery } from './problems.ts';
import { addExclusions, type Exclusions } from './query-exclusions.ts';
import { findsOnlyRetweets, isRetweetTerm, mendQuery, splitQuery } from './query-syntax.ts';
import type { TwitterSubscription } from './settings.ts';

export type QueryParts = Pick<TwitterSubscription, 'query' | 'language'> & Exclusions;

/** What searches and counts send. */
export const fullQuery = (parts: QueryParts): string =>
  addExclusions(filteredQuery(parts), parts).query;

/**
 * The user's query, mended, with our filters. Throws a `ProblemError` if it is malformed, or could never find a post.
 * X binds AND before OR, so without parentheses `a OR b` would filter only `b`.
 */
export function filteredQuery({ query, language }: QueryParts): string {
  const mended = mendQuery(query);
  const tokens = splitQuery(mended);
  if (tokens.includes('"'))
    throw new ProblemError(badQuery('The query has a quotation mark that is never closed.'));
  if (!isBalanced(tokens))
    throw new ProblemError(badQuery('The parentheses in the query do not pair up.'));
  if (findsOnlyRetweets(tokens)) {
    const term = tokens.find(isRetweetTerm);
    throw new ProblemError(
      badQuery(`With ${term} the query finds only retweets, and Moodwire leaves retweets out.`),
    );
  }

  const namesLanguage = tokens.some((token) => /^-?lang:/i.test(token));
  const filter = language && !namesLanguage ? ` ${languageFilter(language)}` : '';
  return `(${mended}) -is:retweet${filter}`;
}

function languageFilter(language: string): string {
  const terms = spellLanguage(language).map((code) => `lang:${code}`);
  const anyOf = terms.join(' OR ');
  return terms.length > 1 ? `(${anyOf})` : anyOf;
}

// X cannot check this for us: inside our parentheses, `a) OR (b` is well formed, and escapes the filters.
function isBalanced(tokens: string[]): boolean {
  let depth = 0;
  for (const token of tokens) {
    if (token === '(' || token === '-(') depth++;
    if (token === ')' && --depth < 0) return false;
  }
  return depth === 0;
}
