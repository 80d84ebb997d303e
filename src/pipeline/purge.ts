import type { Context, Run } from './context.ts';
import { forget, type Known } from './forget.ts';
import { groupBy } from './iterate.ts';
import { recount, recountDay } from './recount.ts';
import { dayOf, floorTo, HOUR, iso } from './time.ts';

/** A post must meet all that is given. */
export interface Purge {
  topic: string;
  before?: string;
  id?: string;
  author?: string;
}

export async function purge(
  context: Context,
  run: Run,
  { topic, before, id, author }: Purge,
  dryRun: boolean,
): ReturnType<typeof forget> {
  const chosen = (post: Known): boolean =>
    post.topic === topic &&
    (before === undefined || (post.createdAt ?? '') < before) &&
    (id === undefined || post.id === id || (post.source === 'twitter' && post.version === id)) &&
    (author === undefined || post.authorId === author);
  const inBulk = id === undefined && author === undefined;
  const count = await forget(context, {
    among: { topic, to: before },
    chosen,
    removal: inBulk ? 'cleared' : 'erased',
    dryRun,
  });
  if (dryRun) return count;

  await recount(context, run);
  if (inBulk) {
    // The counts that retention kept go too.
    const to = before && iso(floorTo(HOUR, Date.parse(before)));
    const frozen = (await context.store.rollups.list({ topic, period: 'hour', to })).filter((hour) => hour.frozen);
    for (const hours of groupBy(frozen, ({ source, start }) => source + dayOf(start)).values())
      await recountDay(context, hours, (hour) => hour);
  }
  context.log.info('purge', { topic, ...count });
  return count;
}
