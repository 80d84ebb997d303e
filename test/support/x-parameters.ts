import { invalid, type XReply } from './x-faults.ts';
import { firstIdAt, type Vocabulary } from './x-posts.ts';
import { compileQuery, type Matcher, QueryError } from './x-query.ts';

const WEEK = 7 * 24 * 3_600_000;

const PARAMETERS =
  'query start_time end_time since_id until_id max_results next_token pagination_token sort_order expansions'.split(
    ' ',
  );

const FIELDS = {
  tweet:
    'id text lang created_at author_id note_tweet edit_history_tweet_ids referenced_tweets'.split(
      ' ',
    ),
  post: 'id text lang created_at note_post edit_history_post_ids'.split(' '),
};

export interface XSearch {
  matches: Matcher;
  /** Both exclusive. */
  since: bigint;
  until: bigint;
  size: number;
  fields: string[];
}

export const tokenFor = (until: bigint): string => `t${until.toString(16)}`;

/** Makes X's 400 for one of these parameters. */
export const refuser = (params: Record<string, string>) => (name: string, message: string) =>
  invalid(message, { [name]: [params[name] ?? ''] });

/** Checks a search's parameters as X does, and gives X's 400 for the first that is wrong. */
export function parseSearch(
  params: Record<string, string>,
  vocabulary: Vocabulary,
  now: number,
): XSearch | XReply {
  const refuse = refuser(params);

  const fieldsName = `${vocabulary}.fields`;
  const known = [...PARAMETERS, fieldsName];
  const unknown = Object.keys(params).find((name) => !known.includes(name));
  if (unknown) return refuse(unknown, `The query parameter [${unknown}] is not one of [${known}]`);

  const fields = params[fieldsName]?.split(',') ?? [];
  const field = fields.find((name) => !FIELDS[vocabulary].includes(name));
  if (field)
    return refuse(
      fieldsName,
      `The \`${fieldsName}\` value [${field}] is not one of [${FIELDS[vocabulary]}]`,
    );

  const size = Number(params.max_results ?? 10);
  if (!Number.isInteger(size) || size < 10 || size > 100) {
    return refuse(
      'max_results',
      `The \`max_results\` query parameter value [${size}] is not between 10 and 100`,
    );
  }

  const range = parseRange(params, now, now - 30_000);
  if ('status' in range) return range;

  const token = params.next_token ?? params.pagination_token;
  if (token !== undefined && !/^t[\da-f]+$/.test(token))
    return refuse('next_token', 'The token is not valid');
  const until = token ? BigInt(`0x${token.slice(1)}`) : range.until;

  const matches = parseQuery(params);
  if ('status' in matches) return matches;
  return { matches, since: range.since, until, size, fields };
}

/** The ids, both exclusive, that a request's ids or times stand for. */
export function parseRange(
  params: Record<string, string>,
  now: number,
  defaultEnd: number,
): { since: bigint; until: bigint } | XReply {
  const refuse = refuser(params);
  const { since_id, until_id, start_time, end_time } = params;
  if ((since_id ?? until_id) !== undefined && (start_time ?? end_time) !== undefined) {
    return invalid(
      "Invalid use of 'since_id' or 'until_id' in conjunction with 'start_time' or 'end_time'.",
    );
  }

  const oldest = firstIdAt(now - WEEK);
  for (const name of ['since_id', 'until_id'].filter((name) => name in params)) {
    const id = params[name] ?? '';
    if (!/^\d{1,19}$/.test(id))
      return refuse(name, `The \`${name}\` query parameter value is not valid`);
    if (BigInt(id) >= oldest) continue;
    // X's wording for `until_id` is not known, so this one gives a client nothing to parse.
    if (name === 'until_id') return refuse(name, "'until_id' is outside the searchable period");
    const after = `${new Date(now - WEEK).toISOString().slice(0, 16)}Z`;
    const advice = `Please use a 'since_id' that is larger than ${oldest}`;
    return refuse(name, `'since_id' must be a tweet id created after ${after}. ${advice}`);
  }

  const start = start_time ? Date.parse(start_time) : now - WEEK;
  const end = end_time ? Date.parse(end_time) : defaultEnd;
  if (!(start >= now - WEEK))
    return refuse('start_time', "'start_time' must be within the last seven days");
  if (end_time && !(end <= now - 10_000)) {
    return refuse(
      'end_time',
      "'end_time' must be a minimum of 10 seconds prior to the request time.",
    );
  }

  const since = since_id ? BigInt(since_id) : firstIdAt(start) - 1n;
  return { since, until: BigInt(until_id ?? firstIdAt(end)) };
}

export function parseQuery(params: Record<string, string>): Matcher | XReply {
  const refuse = refuser(params);
  const { query = '' } = params;
  if (query.length > 512) return refuse('query', 'The query is longer than 512 characters');
  try {
    return compileQuery(query);
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    return refuse('query', `There were errors processing your request: ${error.message}`);
  }
}
