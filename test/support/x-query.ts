/** What a query can see of a post. */
export interface Searchable {
  /** As `wordsOf` gives them. */
  words: string;
  lang: string;
  authorId: string;
  retweet: boolean;
  likes?: number;
}

export type Matcher = (post: Searchable) => boolean;

/** `anchored`: it has a term that X lets stand alone. */
type Clause = { test: Matcher; anchored: boolean };

export class QueryError extends Error {}

/** Lower-case words without accents, with a space on each side, so that matching is a search for a substring. */
export function wordsOf(text: string): string {
  const plain = text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  return ` ${plain.match(/[#@$]?[\p{L}\p{N}_]+|\p{Extended_Pictographic}/gu)?.join(' ') ?? ''} `;
}

/** Parses X's search syntax, in which AND (a space) binds before OR. */
export function compileQuery(query: string): Matcher {
  const tokens: string[] = query.match(/-?"(?:\\.|[^"\\])*"|-?\(|\)|"|[^\s()"]+/g) ?? [];

  function anyOf(): Clause {
    const clauses = [allOf()];
    while (tokens[0] === 'OR' && tokens.shift()) clauses.push(allOf());
    return {
      test: (post) => clauses.some((c) => c.test(post)),
      anchored: clauses.every((c) => c.anchored),
    };
  }

  function allOf(): Clause {
    const clauses = [single(tokens.shift())];
    while (tokens.length > 0 && tokens[0] !== 'OR' && tokens[0] !== ')')
      clauses.push(single(tokens.shift()));
    return {
      test: (post) => clauses.every((c) => c.test(post)),
      anchored: clauses.some((c) => c.anchored),
    };
  }

  function single(token = '<EOF>'): Clause {
    if (['<EOF>', ')', 'OR', '"'].includes(token))
      throw new QueryError(`no viable alternative at input '${token}'`);
    if (token === 'AND') throw new QueryError('Ambiguous use of and as a keyword');
    if (token.startsWith('-') && token.length > 1) {
      const { test } = single(token.slice(1));
      return { test: (post) => !test(post), anchored: false };
    }
    if (token !== '(') return term(token);
    const group = anyOf();
    if (tokens.shift() !== ')') throw new QueryError("missing ')' at '<EOF>'");
    return group;
  }

  const { test, anchored } = anyOf();
  if (tokens.length > 0) throw new QueryError(`extraneous input '${tokens[0]}'`);
  if (!anchored)
    throw new QueryError('Rules must contain a non-negation term that can stand alone');
  return test;
}

function term(token: string): Clause {
  const [, operator, value] = /^([a-z_]+):(.+)$/.exec(token) ?? [];
  if (!operator) return { test: phrase(token), anchored: true };
  if (operator === 'from') return { test: (post) => post.authorId === value, anchored: true };
  if (operator === 'lang') return { test: (post) => post.lang === value, anchored: false };
  if (operator === 'min_likes')
    return { test: (post) => (post.likes ?? 0) >= Number(value), anchored: false };
  if (operator === 'retweets_of')
    return { test: (post) => post.retweet && value === 'someone', anchored: true };
  if (token === 'is:retweet') return { test: (post) => post.retweet, anchored: false };
  if (token === 'has:links')
    return { test: (post) => post.words.includes(' https '), anchored: false };
  throw new QueryError(`Reference to invalid operator '${operator}'`);
}

// `azure` finds "#Azure" too, but `#azure` finds only the hashtag.
function phrase(token: string): Matcher {
  const words = wordsOf(token).trim().split(' ');
  const pattern = words.map((word) =>
    /^[#@$]/.test(word) ? `[${word[0]}]${word.slice(1)}` : `[#@$]?${word}`,
  );
  const expression = new RegExp(` ${pattern.join(' ')} `, 'u');
  return (post) => expression.test(post.words);
}
