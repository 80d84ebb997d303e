// Where a topic's posts in a range come from, and what scored them.

import type { Context } from '../domain/context.ts';
import { findFollowedSince } from '../domain/followed.ts';
import { cursorKey, type Source } from '../domain/ports/source.ts';
import { hasPosts, type Rollup } from '../domain/rollup.ts';
import { loadCleared } from '../pipeline/deletion/cleared.ts';
import { DAY, HOUR, iso, laterTime, type Span } from '../util/time.ts';
import type { TopicView } from './topics.ts';

/** When one source fed a topic. */
export interface Followed {
  source: string;
  /** Absent before its first poll. */
  from?: string;
  /** Absent while it is polled. */
  to?: string;
}

export async function loadFollowed(context: Context, topic: TopicView): Promise<Followed[]> {
  const days = await context.store.rollups.list({ topic: topic.name, period: 'day' });
  const followed = topic.sources.map(async (source) => {
    const ownDays = days.filter((day) => day.source === source && hasPosts(day));
    const stored = await loadStoredSpan(context, ownDays);
    const polled = context.sources.find((one) => one.topic === topic.name && one.name === source);
    if (!polled) return { source, ...stored };
    return { source, from: await loadPolledSince(context, polled, stored?.from) };
  });
  return Promise.all(followed);
}

/** From the first hour that has posts to the end of the last. */
async function loadStoredSpan({ store }: Context, days: Rollup[]): Promise<Span | undefined> {
  const listHours = async (day?: Rollup): Promise<Rollup[]> => {
    if (!day) return [];
    const { topic, source, start } = day;
    const to = iso(Date.parse(start) + DAY);
    const hours = await store.rollups.list({ topic, source, period: 'hour', from: start, to });
    return hours.filter(hasPosts);
  };
  const first = (await listHours(days[0]))[0];
  const last = (await listHours(days.at(-1))).at(-1);
  return first && last && { from: first.start, to: iso(Date.parse(last.start) + HOUR) };
}

async function loadPolledSince(
  context: Context,
  source: Source,
  firstStored?: string,
): Promise<string | undefined> {
  const [state, cleared] = await Promise.all([
    context.store.cursors.get(cursorKey(source)),
    loadCleared(context, source),
  ]);
  const began = findFollowedSince({ ...state, earliest: state?.earliest ?? firstStored });
  return began && laterTime(began, cleared);
}

/** Each is a scorer's name, a slash, and its model's version. */
export async function loadModels(
  { store }: Context,
  topic: string,
  range: Partial<Span>,
): Promise<string[]> {
  const hours = await store.rollups.list({ ...range, topic, period: 'hour', detail: ['models'] });
  const models = hours.flatMap((hour) => hour.models?.split(/ (?=[a-z]+\/)/) ?? []);
  return [...new Set(models)].filter(Boolean).sort();
}

export const listScorers = (models: readonly string[]): string[] => [
  ...new Set(models.map((model) => model.replace(/\/.*/, ''))),
];
