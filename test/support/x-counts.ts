import { invalid, problem, X_FAULTS, type XReply } from './x-faults.ts';
import { parseQuery, parseRange, refuser } from './x-parameters.ts';
import { firstIdAt, type PostIndex, timeOf, type Vocabulary } from './x-posts.ts';

const PARAMETERS =
  'query start_time end_time since_id until_id granularity next_token pagination_token search_count.fields'.split(
    ' ',
  );

const BUCKET_MS = new Map([
  ['minute', 60_000],
  ['hour', 3_600_000],
  ['day', 86_400_000],
]);

/** Each but `fault` is a way that X may answer, where its documents disagree or are silent. */
export interface CountOptions {
  /** `tweet_count`, as in X's guides, or `post_count`, as in its specification. */
  spelling?: Vocabulary;
  omitEmpty?: boolean;
  /** Buckets to a page. The newest page comes first, and each runs oldest first. */
  pageSize?: number;
  /** The share by which counts run higher than search, which hides some posts. */
  surplus?: number;
  /** The first and last buckets are whole, and so reach outside the range asked for. */
  wholeEdges?: boolean;
  /** The status to refuse every request with. */
  fault?: number;
}

export const APP_ONLY = problem(
  403,
  'Unsupported Authentication',
  'https://api.twitter.com/2/problems/unsupported-authentication',
  {
    detail:
      'Authenticating with OAuth 1.0a User Context is forbidden for this endpoint.  Supported authentication types are [OAuth 2.0 Application-Only].',
  },
);

const REFUSALS: Record<number, XReply> = {
  400: X_FAULTS['bad-query'],
  401: X_FAULTS.unauthorized,
  402: X_FAULTS['credits-depleted'],
  403: X_FAULTS.forbidden,
  404: X_FAULTS['not-found'],
  429: X_FAULTS['rate-limit'],
  500: X_FAULTS['500'],
};

/** Answers `GET /2/tweets/counts/recent` for an app that is signed in and within its rate limit. */
export function countPosts(
  params: Record<string, string>,
  index: PostIndex,
  options: CountOptions,
  now: number,
): XReply {
  const { spelling = 'tweet', pageSize = Infinity, surplus = 0, fault } = options;
  if (fault) return REFUSALS[fault] ?? problem(fault, 'Error', 'about:blank');

  const request = parseCount(params, now);
  if ('status' in request) return request;
  const { matches, since, until, width, before } = request;

  const from = timeOf(since + 1n);
  const to = timeOf(until - 1n) + 1;
  const firstStart = Math.floor(from / width) * width;
  const pageEnd = before ?? Math.ceil(to / width) * width;
  const pageStart = Math.max(firstStart, pageEnd - pageSize * width);

  const data = [];
  let found = 0;
  let total = 0;
  for (let time = pageStart; time < pageEnd; time += width) {
    const cutsStart = !options.wholeEdges && time <= from;
    const cutsEnd = !options.wholeEdges && time + width >= to;
    found += index.count(
      matches,
      cutsStart ? since : firstIdAt(time) - 1n,
      cutsEnd ? until : firstIdAt(time + width),
    );
    // The running sum is rounded, so that small buckets get their share of the surplus.
    const count = Math.round(found * (1 + surplus)) - total;
    total += count;
    if (count === 0 && options.omitEmpty) continue;
    data.push({
      start: new Date(cutsStart ? from : time).toISOString(),
      end: new Date(cutsEnd ? to : time + width).toISOString(),
      [`${spelling}_count`]: count,
    });
  }

  const meta = {
    [`total_${spelling}_count`]: total,
    next_token: pageStart > firstStart ? `c${pageStart}` : undefined,
  };
  return { status: 200, body: { data: data.length > 0 ? data : undefined, meta } };
}

function parseCount(params: Record<string, string>, now: number) {
  const refuse = refuser(params);
  const unknown = Object.keys(params).find((name) => !PARAMETERS.includes(name));
  if (unknown)
    return refuse(unknown, `The query parameter [${unknown}] is not one of [${PARAMETERS}]`);

  const { granularity = 'hour' } = params;
  const width = BUCKET_MS.get(granularity);
  if (!width) {
    const message = `The \`granularity\` query parameter value [${granularity}] is not one of [${[...BUCKET_MS.keys()]}]`;
    return refuse('granularity', message);
  }

  const range = parseRange(params, now, now);
  if ('status' in range) return range;
  if (range.until <= range.since + 1n) return invalid("'start_time' must be before 'end_time'");

  const token = params.next_token ?? params.pagination_token;
  if (token !== undefined && !/^c\d+$/.test(token))
    return refuse('next_token', 'The token is not valid');

  const matches = parseQuery(params);
  if ('status' in matches) return matches;
  return { ...range, matches, width, before: token ? Number(token.slice(1)) : undefined };
}
