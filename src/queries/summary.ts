import { z } from 'zod';
import type { Context } from '../domain/context.ts';
import { Estimate } from '../domain/estimate.ts';
import { InputError } from '../domain/problem.ts';
import { hasPosts, type Rollup, sumCounts } from '../domain/rollup.ts';
import { groupBy } from '../util/iterate.ts';
import { ceilTo, floorTo, HOUR, iso, LAST_DAY, toDay } from '../util/time.ts';
import { AspectView, selectAspects } from './aspects.ts';
import { estimateRollups } from './estimates.ts';
import type { PostFilter } from './matching.ts';
import { countPeriod, countPeriodBefore, MAX_HOURLY_DAYS } from './periods.ts';
import { loadThemes, ThemeView } from './themes.ts';
import { loadTopicNames } from './topics.ts';
import { GapView, loadUnread, OwedView } from './unread.ts';

const Figures = z.object({
  total: z.int(),
  positive: z.int(),
  neutral: z.int(),
  negative: z.int(),
  mixed: z.int(),
  unscored: z.int(),
  irrelevant: z
    .int()
    .describe('Posts judged to be about something else, which no other figure counts'),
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
  themes: z.array(ThemeView).describe('Negative and then positive, each commonest first'),
  gaps: z.array(GapView),
  owed: z
    .array(OwedView)
    .describe('Spans still to be read, among them the time since the last poll'),
});
export type Summary = z.infer<typeof Summary>;

/** The range is widened to whole hours. */
export async function loadSummary(context: Context, given: PostFilter): Promise<Summary> {
  if ((given.relevant ?? 'true') !== 'true')
    throw new InputError(
      'relevant must be true for a summary, which counts the others as irrelevant.',
    );
  const from = given.from && iso(floorTo(HOUR, Date.parse(given.from)));
  const to = given.to && iso(Math.min(ceilTo(HOUR, Date.parse(given.to)), LAST_DAY));
  const filter = { ...given, from, to };
  const topics = filter.topic ? [filter.topic] : await loadTopicNames(context);
  const [{ hours, cover, range, searchedSample }, before, unread] = await Promise.all([
    countPeriod(context, topics, filter),
    countPeriodBefore(context, topics, filter),
    loadUnread(context, filter),
  ]);
  const themes = await loadThemes(context, { topics, range, rollups: cover, ...before });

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
    themes,
    ...unread,
  };
}

function computeFigures(parts: readonly Rollup[]): Figures {
  const { scoreSum, ...counts } = sumCounts(parts);
  const scored = counts.total - counts.unscored;
  const meanScore = scored > 0 ? Number((scoreSum / scored).toFixed(4)) : null;
  return { ...counts, meanScore, estimate: estimateRollups(parts) };
}
