import { z } from 'zod';
import type { Context } from '../domain/context.ts';
import type { Rollup } from '../domain/rollup.ts';
import { chooseThemes } from '../themes/choose.ts';
import { findThemeRules } from '../themes/rules.ts';
import { POLARITIES, sumTallies, type Tally } from '../themes/tally.ts';
import { HOUR } from '../util/time.ts';
import { identifyStream } from './estimates.ts';
import { ExampleView, listThemeHours, loadExamples, type ThemeHour } from './theme-examples.ts';

const MAX_THEMES = 8;
const MAX_TREND_PARTS = 24;

export const ThemeView = z.object({
  name: z.string().describe('Give it as the filter `theme`, with `sentiment`, to list its posts'),
  sentiment: z.enum(POLARITIES),
  count: z.int().describe('Stored posts of this sentiment that have it'),
  previous: z.int().describe('The same for the period before, which needs `from`'),
  rising: z.boolean().describe('Its share of the posts has grown, by more than chance'),
  isNew: z.boolean().describe('Rising, and unseen in the period before'),
  own: z.boolean().describe('The topic defines it'),
  trend: z
    .array(z.int())
    .describe(
      `Its stored posts in up to ${MAX_TREND_PARTS} equal parts of the range, oldest first`,
    ),
  example: ExampleView.optional().describe('A typical stored post'),
});
export type ThemeView = z.infer<typeof ThemeView>;

export interface ThemePeriods {
  topics: readonly string[];
  range: { start: number; end: number };
  rollups: readonly Rollup[];
  /** Those of the equally long period before. */
  earlier: readonly Rollup[];
  /** `earlier` holds only some of its period's posts, and so cannot show a rise. */
  earlierIsPartial?: boolean;
}

/** What people complain about, and then what they praise, each commonest first. */
export async function loadThemes(context: Context, periods: ThemePeriods): Promise<ThemeView[]> {
  const { topics, range, rollups, earlier, earlierIsPartial } = periods;
  const rules = topics.map((topic) => findThemeRules(context, topic));
  const [tally, earlierTally] = [sumRollups(rollups), sumRollups(earlier)];

  // A source that was followed in only one of the periods would pass for a change in what people say.
  const [now, before] = [keepStreamsOf(earlier, rollups), keepStreamsOf(rollups, earlier)];
  const change = earlierIsPartial
    ? undefined
    : {
        now: now.length === rollups.length ? tally : sumRollups(now),
        before: before.length === earlier.length ? earlierTally : sumRollups(before),
        equallyLong: true,
      };

  const themes = POLARITIES.flatMap((sentiment) =>
    chooseThemes({ tally, sentiment, rules, size: MAX_THEMES, change })
      .map((theme) => ({
        ...theme,
        sentiment,
        count: tally[sentiment].counts.get(theme.key)?.posts ?? 0,
        previous: earlierTally[sentiment].counts.get(theme.key)?.posts ?? 0,
      }))
      .sort((a, b) => b.count - a.count),
  );
  const examples = await loadExamples(context, themes, { tally, rollups });
  return themes.map(({ key, name, sentiment, count, previous, rising, own }, at) => ({
    name,
    sentiment,
    count,
    previous,
    rising,
    isNew: rising && previous === 0,
    own,
    trend: buildTrend(listThemeHours(rollups, { key, sentiment }), range),
    example: examples[at],
  }));
}

const sumRollups = (rollups: readonly Rollup[]): Tally =>
  sumTallies(rollups.flatMap(({ tally }) => tally ?? []));

/** Those of `rollups` whose topic and source also have tallied posts among `others`. */
function keepStreamsOf(others: readonly Rollup[], rollups: readonly Rollup[]): Rollup[] {
  const streams = new Set(others.filter(({ tally }) => tally?.distinct).map(identifyStream));
  return rollups.filter((rollup) => streams.has(identifyStream(rollup)));
}

/** Parts are whole hours, counted back from the end. So the first may begin before the range does. */
function buildTrend(hours: readonly ThemeHour[], { start, end }: ThemePeriods['range']): number[] {
  const length = Math.max(HOUR, end - start);
  const partLength = Math.ceil(length / HOUR / MAX_TREND_PARTS) * HOUR;
  const trend = new Array<number>(Math.ceil(length / partLength)).fill(0);
  for (const hour of hours) {
    const part = trend.length - Math.ceil((end - hour.start) / partLength);
    trend[part] = (trend[part] ?? 0) + hour.posts;
  }
  return trend;
}
