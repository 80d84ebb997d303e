// The counts that a summary is made from: stored rollups, or ones built from the posts that pass a filter.
import type { Context } from '../domain/context.ts';
import { buildHour } from '../domain/hour.ts';
import type { RollupQuery } from '../domain/ports/store.ts';
import { InputError } from '../domain/problem.ts';
import { hasPosts, type Rollup, toDirtyHour } from '../domain/rollup.ts';
import { REACH } from '../domain/sample.ts';
import { tallyPosts } from '../themes/accumulator.ts';
import { loadThemeReader, type PhrasedResult } from '../themes/reader.ts';
import { groupBy } from '../util/iterate.ts';
import { ceilTo, DAY, floorTo, HOUR, iso, LAST_DAY } from '../util/time.ts';
import { loadWeights, scaleToRelevant } from './estimates.ts';
import { createPostTest, type PostFilter } from './matching.ts';
import { MAX_READ } from './posts.ts';
import type { ThemePeriods } from './themes.ts';

export const MAX_HOURLY_DAYS = 92;

type Range = ThemePeriods['range'];

export interface Counted {
  /** For the series of a short range. */
  hours?: Rollup[];
  /** The fewest rollups that cover the range, with their terms and phrases. */
  cover: Rollup[];
  /** An open end lies where the posts do. */
  range: Range;
  /** They hold what a search found among posts that were only a sample. */
  searchedSample?: boolean;
}

/** Rollups know nothing of a post's words or language, so these filters need the posts themselves. */
const needsPosts = ({ search, theme, language, sentiment, status }: PostFilter): boolean =>
  Boolean(search || theme || language || sentiment || status);

/** `from` and `to` are whole hours. */
export async function countPeriod(
  context: Context,
  topics: readonly string[],
  filter: PostFilter,
): Promise<Counted> {
  if (needsPosts(filter)) {
    const { hours, searchedSample, isPartial } = await countPosts(context, topics, filter);
    if (isPartial) {
      throw new InputError(
        `With search, theme, language or sentiment, a summary reads at most ${MAX_READ} posts. Narrow from and to.`,
      );
    }
    return {
      hours: scaleToRelevant(hours),
      cover: hours,
      range: findRange(filter, hours),
      searchedSample,
    };
  }

  const cover = await readCover(context, topics, filter, ['terms', 'tally']);
  const range = findRange(filter, cover);
  if (range.end - range.start > MAX_HOURLY_DAYS * DAY)
    return { cover: scaleToRelevant(cover), range };
  return { cover, range, hours: await readHours(context, topics, filter) };
}

/** An hour at either end may borrow a sample from beyond it, to tell how many of its posts are relevant. */
async function readHours(
  context: Context,
  topics: readonly string[],
  { source, from, to }: PostFilter,
): Promise<Rollup[]> {
  const hours = await readRollups(context, topics, {
    source,
    period: 'hour',
    from: from && iso(Math.max(0, Date.parse(from) - REACH)),
    to: to && iso(Math.min(LAST_DAY, Date.parse(to) + REACH)),
  });
  const isInRange = ({ start }: Rollup): boolean => (!from || start >= from) && (!to || start < to);
  return scaleToRelevant(hours).filter(isInRange);
}

/** The equally long period that ends at `from`. Without `to`, the later one ends now. */
export async function countPeriodBefore(
  context: Context,
  topics: readonly string[],
  { from, to, ...others }: PostFilter,
): Promise<Pick<ThemePeriods, 'earlier' | 'earlierIsPartial'>> {
  if (!from) return { earlier: [] };
  const end = to ? Date.parse(to) : ceilTo(HOUR, context.clock());
  const length = Math.max(0, end - Date.parse(from));
  const filter = { ...others, from: iso(Math.max(0, Date.parse(from) - length)), to: from };
  if (!needsPosts(filter)) return { earlier: await readCover(context, topics, filter, ['tally']) };
  const { hours, isPartial } = await countPosts(context, topics, filter);
  return { earlier: hours, earlierIsPartial: isPartial };
}

function findRange({ from, to }: PostFilter, rollups: readonly Rollup[]): Range {
  let [first, last] = [Infinity, 0];
  for (const { start, period } of rollups.filter(hasPosts)) {
    first = Math.min(first, Date.parse(start));
    last = Math.max(last, Date.parse(start) + (period === 'day' ? DAY : HOUR));
  }
  const end = to ? Date.parse(to) : last;
  return { start: from ? Date.parse(from) : Math.min(first, end), end };
}

async function readRollups(
  { store }: Context,
  topics: readonly string[],
  query: Omit<RollupQuery, 'topic'>,
): Promise<Rollup[]> {
  if (query.from && query.to && query.from >= query.to) return [];
  const byTopic = await Promise.all(topics.map((topic) => store.rollups.list({ ...query, topic })));
  return byTopic.flat();
}

/** Whole days, and the hours at either end. */
async function readCover(
  context: Context,
  topics: readonly string[],
  { source, from, to }: PostFilter,
  detail: RollupQuery['detail'],
): Promise<Rollup[]> {
  const read = (period: Rollup['period'], start: number, end: number): Promise<Rollup[]> =>
    readRollups(context, topics, { source, period, from: iso(start), to: iso(end), detail });

  const first = from ? Date.parse(from) : 0;
  const end = to ? Date.parse(to) : LAST_DAY;
  const firstMidnight = Math.min(ceilTo(DAY, first), end);
  const lastMidnight = Math.max(floorTo(DAY, end), firstMidnight);
  const parts = await Promise.all([
    read('hour', first, firstMidnight),
    read('day', firstMidnight, lastMidnight),
    read('hour', lastMidnight, end),
  ]);
  return parts.flat();
}

async function countPosts(
  context: Context,
  topics: readonly string[],
  { search, theme, relevant: _, ...filter }: PostFilter,
): Promise<{ hours: Rollup[]; searchedSample: boolean; isPartial: boolean }> {
  // Irrelevant posts too, as they tell how many of the unjudged ones to count.
  const passes = await createPostTest(context, { search, theme, relevant: 'any' });
  const found: PhrasedResult[] = [];
  let read = 0;
  for await (const result of context.store.results.list(filter, { phrases: true })) {
    read++;
    if (read > MAX_READ) break;
    if (passes(result)) found.push(result);
  }

  const { from, to, source } = filter;
  const { samplePosts, hasUnread } = await loadWeights(context, topics, { from, to, source });
  const readThemes = await loadThemeReader(context);
  const byHour = groupBy(found, (result) => Object.values(toDirtyHour(result)).join());
  const hours = [...byHour.values()].map((results) => {
    const sample = samplePosts(results);
    return {
      ...buildHour(toDirtyHour(results[0] as PhrasedResult), results),
      sample,
      tally: tallyPosts(results, readThemes, () => sample.covered / sample.scored),
    };
  });
  return { hours, searchedSample: hasUnread, isPartial: read > MAX_READ };
}
