import { spellLanguage } from './language.ts';

const PHRASE = /"(?:\\.|[^"\\])*"/.source;
const TERM_START = /(?<![^\s()])/.source;

const TOKEN = new RegExp(`-?(?:[a-z_]+:)?${PHRASE}|-?\\(|[)"]|[^\\s()"]+`, 'gs');
const CURLY_PHRASE = /(?<![^\s(:–—−-])[“”„‟«＂"]([^“”„‟«»＂"\\]+)[“”»＂"](?![^\s)])/.source;
/** A term or group follows, which has no minus of its own. */
const OPERAND = /(?=[^\s)-])(?!(?:OR|AND|NOT)(?![^\s()]))/.source;

/** What people type or paste for X's own syntax, where it can mean one thing only. In the order applied. */
const CORRECTIONS: { pattern: string; correct: (inner: string) => string }[] = [
  { pattern: CURLY_PHRASE, correct: (words) => `"${words}"` },
  { pattern: `${TERM_START}([–—−])${OPERAND}`, correct: () => '-' },
  { pattern: `${TERM_START}(NOT)(?:\\s+|(?=\\())${OPERAND}`, correct: () => '-' },
  { pattern: `(?<=[^\\s(]\\s+)(AND)\\s+(?=[^\\s)])`, correct: () => '' },
  { pattern: `(?<=(?:^|[\\s()])-?lang:)([\\w-]+)`, correct: correctLanguage },
];

function correctLanguage(tag: string): string {
  const [code = tag, ...others] = spellLanguage(tag);
  return others.length > 0 ? tag : code;
}

/** A query in X's own syntax. What stands between straight quotation marks is never changed. */
export function mendQuery(query: string): string {
  let text = query.trim();
  for (const { pattern, correct } of CORRECTIONS) {
    const phraseOrMistake = new RegExp(`${PHRASE}|${pattern}`, 'gs');
    text = text.replace(phraseOrMistake, (match, inner?: string) =>
      inner === undefined ? match : correct(inner),
    );
  }
  return text;
}

/** Terms, `OR`, `(`, `-(` and `)`. A quotation mark that is never closed is a token of its own. */
export const splitQuery = (query: string): string[] => query.match(TOKEN) ?? [];

export const isRetweetTerm = (token: string): boolean =>
  /^(is:retweet$|retweets_of\w*:)/i.test(token);

/** The tokens that no minus applies to, whether their own or a group's. */
export function dropNegated(tokens: string[]): string[] {
  const kept: string[] = [];
  let negatedDepth = 0;
  for (const token of tokens) {
    if (token === '-(' || (negatedDepth > 0 && token === '(')) negatedDepth++;
    else if (negatedDepth > 0 && token === ')') negatedDepth--;
    else if (negatedDepth === 0 && !token.startsWith('-')) kept.push(token);
  }
  return kept;
}

/** Whether every alternative of a balanced query asks for a retweet. */
export function findsOnlyRetweets(tokens: string[]): boolean {
  const rest = dropNegated(tokens).values();

  function readGroup(): boolean {
    let earlierAlternatives = true;
    let thisAlternative = false;
    for (const token of rest) {
      if (token === ')') break;
      if (token === 'OR') {
        earlierAlternatives &&= thisAlternative;
        thisAlternative = false;
        continue;
      }
      const needsRetweet = token === '(' ? readGroup() : isRetweetTerm(token);
      if (needsRetweet) thisAlternative = true;
    }
    return earlierAlternatives && thisAlternative;
  }
  return readGroup();
}
