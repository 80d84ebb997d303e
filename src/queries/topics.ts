import { z } from 'zod';
import type { Context } from '../domain/context.ts';
import { InputError } from '../domain/problem.ts';
import { hasPosts, sumCounts } from '../domain/rollup.ts';
import { DAY, iso } from '../util/time.ts';

export const TopicView = z.object({
  name: z.string(),
  polled: z.boolean().describe('False for one that was imported, or is no longer configured'),
  sources: z.array(z.string()),
  total: z.int(),
  unscored: z.int(),
  irrelevant: z.int().describe('Not in `total`'),
  from: z.string().optional().describe('The start of the first UTC day that has posts'),
  to: z.string().optional().describe('The end of the last'),
});
export type TopicView = z.infer<typeof TopicView>;

/** Those that are polled come first. */
export async function loadTopicNames({ sources, store }: Context): Promise<string[]> {
  return [...new Set([...sources.map(({ topic }) => topic), ...(await store.results.topics())])];
}

export async function loadTopics(context: Context): Promise<TopicView[]> {
  const topics = (await loadTopicNames(context)).map(async (name) => {
    const days = (await context.store.rollups.list({ topic: name, period: 'day' })).filter(
      hasPosts,
    );
    const polled = context.sources
      .filter(({ topic }) => topic === name)
      .map((source) => source.name);
    const { total, unscored, irrelevant } = sumCounts(days);
    const [from, last] = [days[0]?.start, days.at(-1)?.start];
    const sources = [...new Set([...polled, ...days.map(({ source }) => source)])];
    return {
      name,
      polled: polled.length > 0,
      sources,
      total,
      unscored,
      irrelevant,
      from,
      to: last && iso(Date.parse(last) + DAY),
    };
  });
  return (await Promise.all(topics)).filter(
    ({ polled, total, irrelevant }) => polled || total + irrelevant > 0,
  );
}

/** `known` are the names of the topics that there are. */
export const buildUnknownTopicError = (name: string, known: readonly string[]): InputError =>
  new InputError(`There is no topic ${name}. There are: ${known.join(', ') || 'none'}.`);

/** Throws an `InputError` if there is none of that name. */
export function getTopic(all: readonly TopicView[], name: string): TopicView {
  const topic = all.find((one) => one.name === name);
  if (topic) return topic;
  const known = all.map((one) => one.name);
  throw buildUnknownTopicError(name, known);
}
