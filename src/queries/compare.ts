import { z } from 'zod';
import type { Context } from '../domain/context.ts';
import { InputError } from '../domain/problem.ts';
import { ceilTo, floorTo, HOUR, iso, LAST_DAY, laterTime, type Span } from '../util/time.ts';
import { listCaveats } from './caveats.ts';
import { type Followed, listScorers, loadFollowed, loadModels } from './coverage.ts';
import { FilterInput, parseFilter, parseInput, topicParameter } from './filter.ts';
import { loadSummary, Summary } from './summary.ts';
import { getTopic, loadTopics, type TopicView } from './topics.ts';

export const MAX_TOPICS = 20;

export const CompareInput = FilterInput.pick({ from: true, to: true }).extend({
  topics: z
    .string()
    .optional()
    .describe(`up to ${MAX_TOPICS} topics, with commas; all of them by default`),
});

const ComparedTopic = z.object({
  topic: z.string(),
  shareOfVoice: z
    .number()
    .nullable()
    .describe('Its share of these topics’ posts, read or not. Null if they have none'),
  ...Summary.pick({ estimate: true, series: true, themes: true }).shape,
  sources: z.array(z.string()).describe('Those that are polled, or have posts in the range'),
  scorers: z.array(z.string()).describe('Those that scored its posts in the range'),
});
export type ComparedTopic = z.infer<typeof ComparedTopic>;

export const Comparison = z.object({
  from: z.string(),
  to: z.string(),
  interval: Summary.shape.interval,
  topics: z.array(ComparedTopic).describe('In the order asked'),
  caveats: z.array(z.string()).describe('Why the topics may not be comparable, in sentences'),
});
export type Comparison = z.infer<typeof Comparison>;

export interface CompareQuery extends Partial<Span> {
  topics?: string[];
}

export function parseCompareQuery(input: unknown): CompareQuery {
  const { topics: list, ...range } = parseInput(CompareInput, input);
  const { from, to } = parseFilter(range);
  const topics = list?.split(',').map((name) => name.trim());
  if (topics?.some((name) => !topicParameter.safeParse(name).success))
    throw new InputError('topics must be names with commas, each up to 40 of a-z, 0-9 and -.');
  const repeated = topics?.find((name, index) => topics.indexOf(name) < index);
  if (repeated) throw new InputError(`topics names ${repeated} twice. Name each topic once.`);
  return { topics, from, to };
}

export async function loadComparison(context: Context, query: CompareQuery): Promise<Comparison> {
  const chosen = chooseTopics(await loadTopics(context), query.topics);
  const followed = await Promise.all(chosen.map((topic) => loadFollowed(context, topic)));
  const now = context.clock();
  const range = closeRange(query, followed.flat(), now);

  const topics = await Promise.all(
    chosen.map(async ({ name: topic }, index) => {
      const [summary, models] = await Promise.all([
        loadSummary(context, { topic, ...range }),
        loadModels(context, topic, range),
      ]);
      const isInRange = ({ source, to }: Followed): boolean =>
        !to || summary.sources.some((one) => one.source === source);
      return { topic, summary, models, followed: followed[index]?.filter(isInRange) ?? [] };
    }),
  );

  const total = topics.reduce((sum, { summary }) => sum + summary.estimate.total, 0);
  return {
    ...range,
    interval: topics[0]?.summary.interval ?? 'hour',
    topics: topics.map(({ topic, summary: { estimate, series, themes }, followed, models }) => ({
      topic,
      shareOfVoice: total > 0 ? estimate.total / total : null,
      estimate,
      series,
      themes,
      sources: followed.map(({ source }) => source),
      scorers: listScorers(models),
    })),
    caveats: listCaveats(topics, range, now),
  };
}

function chooseTopics(all: TopicView[], names = all.map(({ name }) => name)): TopicView[] {
  if (names.length > MAX_TOPICS) {
    throw new InputError(
      `${names.length} topics are too many to compare. Name at most ${MAX_TOPICS} in topics.`,
    );
  }
  return names.map((name) => getTopic(all, name));
}

/** An open end lies where any topic's posts do. One range for all gives their series one interval. */
function closeRange(given: Partial<Span>, followed: readonly Followed[], now: number): Span {
  const starts = followed.flatMap(({ from }) => from ?? []);
  const ends = followed.map(({ to }) => to ?? iso(now));
  const last = given.to ?? ends.sort().at(-1) ?? iso(now);
  const from = given.from ?? [...starts, last].sort()[0] ?? last;
  const to = laterTime(from, last);
  return {
    from: iso(floorTo(HOUR, Date.parse(from))),
    to: iso(Math.min(ceilTo(HOUR, Date.parse(to)), LAST_DAY)),
  };
}
