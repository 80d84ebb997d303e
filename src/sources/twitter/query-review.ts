import { ProblemError, quoteNames, quoteService } from '../../domain/problem.ts';
import { isListedLanguage } from './language.ts';
import { badQuery } from './problems.ts';
import { filteredQuery, type QueryParts } from './query.ts';
import { addExclusions, MAX_QUERY_LENGTH } from './query-exclusions.ts';
import { dropNegated, isRetweetTerm, mendQuery, splitQuery } from './query-syntax.ts';

/** Terms that X takes, though perhaps not as they were meant. */
const WARNINGS = [
  { pattern: /^(or|\|\|?)$/, advice: 'offers no alternative: write OR, in capitals' },
  { pattern: /^-$/, advice: 'leaves nothing out: write it against the word, with no space' },
  {
    pattern: /^-?['‘‚]|[“”„‟«»＂]/,
    advice: 'begins or ends no phrase: put a phrase between two " marks',
  },
  { pattern: /,$/, advice: 'is needed as well as the next term: write OR between alternatives' },
  { pattern: /\*$/, advice: 'is no wildcard: X matches whole words' },
];

/**
 * For `doctor`: throws a `ProblemError` if part of a query cannot do what it says, and otherwise may return a remark.
 * Neither stops a poll, since such a query still finds posts.
 */
export function reviewQuery(subscription: QueryParts): string | undefined {
  const sent = filteredQuery(subscription);
  const tokens = splitQuery(sent);
  const faults = findFaults(tokens);
  if (faults.length > 0) throw new ProblemError(badQuery(faults.join(' ')));

  const remarks = tokens.flatMap(findWarnings);
  if (mendQuery(subscription.query) !== subscription.query.trim()) {
    remarks.unshift(
      `${quoteService(subscription.query)} is not in X's syntax, so it is sent as ${quoteService(sent)}`,
    );
  }
  const { unsent } = addExclusions(sent, subscription);
  if (unsent.length > 0) {
    remarks.push(
      `posts with ${quoteNames(unsent, 5)} are counted and paid for before they are left out, as a query holds ${MAX_QUERY_LENGTH} characters and X ignores signs such as +`,
    );
  }
  return [...new Set(remarks)].join('; ') || undefined;
}

function findFaults(tokens: string[]): string[] {
  const faults: string[] = [];
  const retweets = dropNegated(tokens).find(isRetweetTerm);
  if (retweets) faults.push(`${retweets} finds nothing, because Moodwire leaves retweets out.`);

  const popularity = tokens.find((token) => /^-?min_[a-z]+:0*[1-9]/i.test(token));
  if (popularity) {
    faults.push(
      `${popularity} misjudges most posts: each is searched once, minutes after it is written.`,
    );
  }
  if (tokens.includes('NOT'))
    faults.push('NOT has no term to leave out, so X looks for the word "not".');
  return faults;
}

function findWarnings(token: string): string[] {
  if (token.endsWith('"')) return [];
  const language = /^-?lang:(.+)/.exec(token)?.[1];
  if (language && !isListedLanguage(language))
    return [`X lists no language "${language}", so it may match no post`];
  return WARNINGS.filter(({ pattern }) => pattern.test(token)).map(
    ({ advice }) => `${token} ${advice}`,
  );
}
