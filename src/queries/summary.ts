import { z } from 'zod';
import type { Context } from '../domain/context.ts';
import { Estimate } from '../domain/estimate.ts';
import type { Filter } from '../domain/ports/store.ts';
import { InputError } from '../domain/problem.ts';
import { mentions, type Result } from '../domain/result.ts';
import { buildHour, hasPosts, type Rollup, sumCounts, toDirtyHour } from '../domain/rollup.ts';
import { groupBy } from '../util/iterate.ts';
import { ceilTo, DAY, floorTo, HOUR, iso, LAST_DAY, toDay } from '../util/time.ts';
import { AspectView, selectAspects } from './aspects.ts';
import { estimateRollups, loadWeights } from './estimates.ts';
import { MAX_READ } from './posts.ts';
import { loadTopicNames } from './topics.ts';
import { GapView, loadUnread, OwedView } from './unread.ts';

const MAX_HOURLY_DAYS = 92;

const Figures = z.object({
  total: z.int(),
  positive: z.int(),
  neutral: z.int(),
  negative: z.int(),
  mixed: z.int(),
  unscored: z.int(),
  meanScore: z
    .number()
    .nullable()
    .describe('From 0 (negative) to 1 (positive), or null if nothing is scored'),
  estimate: Estimate.describe(
    'About all the posts, read or not. The other figures count stored posts',
  ),
});
export type Figures = z.infer<typeof Figures>;

export const Summary = Figures.extend({
  from: z.string().optional(),
  to: z.string().optional(),
  interval: z
    .enum(['hour', 'day'])
    .describe(`UTC days for a range of over ${MAX_HOURLY_DAYS} days`),
  series: z
    .array(Figures.extend({ start: z.string() }))
    .describe('Oldest first. Periods without posts are left out'),
  sources: z.array(Figures.extend({ source: z.string() })),
  expired: z
    .int()
    .describe('The posts that retention has removed, of which only the counts are left'),
  aspects: z.array(AspectView),
  gaps: z.array(GapView),
  owed: z
    .array(OwedView)
    .describe('Spans still to be read, among them the time since the last poll'),
});
export type Summary = z.infer<typeof Summary>;

/** Hours, for the series of a short range; and the fewest rollups that cover the range, with their terms. */
interface Counted {
  hours?: Rollup[];
  cover: Rollup[];
  /** They hold what a search found among posts that were only a sample. */
  searchedSample?: boolean;
}

/** The range is widened to whole hours. */
export async function loadSummary(context: Context, given: Filter): Promise<Summary> {
  const from = given.from && iso(floorTo(HOUR, Date.parse(given.from)));
  const to = given.to && iso(Math.min(ceilTo(HOUR, Date.parse(given.to)), LAST_DAY));
  const filter = { ...given, from, to };
  const byPost = filter.search || filter.language || filter.sentiment || filter.status;
  const [{ hours, cover, searchedSample }, unread] = await Promise.all([
    byPost ? countResults(context, filter) : readRollups(context, filter),
    loadUnread(context, filter),
  ]);

  const rows = (hours ?? cover).filter(hasPosts).sort((a, b) => a.start.localeCompare(b.start));
  const periods = groupBy(rows, ({ start }) => (hours ? start : `${toDay(start)}T00:00:00.000Z`));
  const figures = computeFigures(rows);
  // To find nothing in a sample does not show that there was nothing.
  if (searchedSample) figures.estimate.sampled = true;
  return {
    from,
    to,
    ...figures,
    interval: hours ? 'hour' : 'day',
    series: [...periods].map(([start, parts]) => ({ start, ...computeFigures(parts) })),
    sources: [...groupBy(rows, ({ source }) => source)].map(([source, parts]) => ({
      source,
      ...computeFigures(parts),
    })),
    expired: sumCounts(rows.filter(({ frozen }) => frozen)).total,
    aspects: selectAspects(
      cover.flatMap(({ terms = [] }) => terms),
      sumCounts(cover),
      filter.topic,
    ),
    ...unread,
  };
}

function computeFigures(parts: readonly Rollup[]): Figures {
  const { scoreSum, ...counts } = sumCounts(parts);
  const scored = counts.total - counts.unscored;
  const meanScore = scored > 0 ? Number((scoreSum / scored).toFixed(4)) : null;
  return { ...counts, meanScore, estimate: estimateRollups(parts) };
}

async function readRollups(
  context: Context,
  { topic, source, from, to }: Filter,
): Promise<Counted> {
  const topics = topic ? [topic] : await loadTopicNames(context);
  const read = async (
    period: Rollup['period'],
    first: number,
    end: number,
    detail?: ['terms'],
  ): Promise<Rollup[]> => {
    if (first >= end) return [];
    const query = { source, period, from: iso(first), to: iso(end), detail };
    const byTopic = await Promise.all(
      topics.map((name) => context.store.rollups.list({ ...query, topic: name })),
    );
    return byTopic.flat();
  };

  const first = from ? Date.parse(from) : 0;
  const end = to ? Date.parse(to) : LAST_DAY;
  const firstMidnight = Math.min(ceilTo(DAY, first), end);
  const lastMidnight = Math.max(floorTo(DAY, end), firstMidnight);
  const parts = await Promise.all([
    read('hour', first, firstMidnight, ['terms']),
    read('day', firstMidnight, lastMidnight, ['terms']),
    read('hour', lastMidnight, end, ['terms']),
  ]);
  const cover = parts.flat();
  // An open end lies where the posts do.
  const starts = cover
    .filter(hasPosts)
    .map(({ start }) => Date.parse(start))
    .sort((a, b) => a - b);
  const shownFrom = from ? first : (starts[0] ?? end);
  const shownTo = to ? end : (starts.at(-1) ?? 0) + DAY;
  const length = shownTo - shownFrom;
  return {
    cover,
    hours: length <= MAX_HOURLY_DAYS * DAY ? await read('hour', first, end) : undefined,
  };
}

/** Rollups know nothing of a post's words or language, so these filters need the posts themselves. */
async function countResults(context: Context, { search, ...filter }: Filter): Promise<Counted> {
  const found: Result[] = [];
  let read = 0;
  for await (const result of context.store.results.list(filter)) {
    read++;
    if (read > MAX_READ) {
      throw new InputError(
        `With search, language or sentiment, a summary reads at most ${MAX_READ} posts. Narrow from and to.`,
      );
    }
    if (mentions(result.text, search)) found.push(result);
  }
  const byHour = groupBy(found, (result) => Object.values(toDirtyHour(result)).join());
  const { topic, from, to, source } = filter;
  const topics = topic ? [topic] : await loadTopicNames(context);
  const { samplePosts, hasUnread } = await loadWeights(context, topics, { from, to, source });
  const hours = [...byHour.values()].map((results) => ({
    ...buildHour(toDirtyHour(results[0] as Result), results),
    sample: samplePosts(results),
  }));
  return { hours, cover: hours, searchedSample: hasUnread };
}
