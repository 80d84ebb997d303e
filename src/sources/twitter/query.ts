import { Failure } from '../../pipeline/problem.ts';
import type { TwitterFeed } from '../../settings/types.ts';
import { badQuery } from './problems.ts';

const PHRASE = /"(?:\\.|[^"\\])*"/gs;
const LANGUAGE_OPERATOR = /(?:^|[\s()])-?lang:/i;

/** The user's query with our filters. X binds AND before OR, so without parentheses `a OR b` would filter only `b`. */
export function fullQuery({ query, language }: Pick<TwitterFeed, 'query' | 'language'>): string {
  const unquoted = query.replace(PHRASE, ' ');
  if (unquoted.includes('"')) throw new Failure(badQuery('The query has a quotation mark that is never closed.'));
  if (!isBalanced(unquoted)) throw new Failure(badQuery('The parentheses in the query do not pair up.'));

  // X spells a region in capitals: zh-CN.
  const code = language?.replace(/-..$/, (region) => region.toUpperCase());
  const languageFilter = code && !LANGUAGE_OPERATOR.test(unquoted) ? ` lang:${code}` : '';
  return `(${query.trim()}) -is:retweet${languageFilter}`;
}

// X cannot check this for us: inside our parentheses, `a) OR (b` is well formed, and escapes the filters.
function isBalanced(text: string): boolean {
  let depth = 0;
  for (const character of text) {
    if (character === '(') depth++;
    if (character === ')' && --depth < 0) return false;
  }
  return depth === 0;
}
