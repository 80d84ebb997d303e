import type { Context, Run } from './context.ts';
import { forget, type Known } from './forget.ts';
import { groupBy } from './iterate.ts';
import { recount, recountDay } from './recount.ts';
import { sumOf } from './rollup.ts';
import { dayOf, floorTo, HOUR, iso } from './time.ts';

/** A post must meet all that is given. */
export interface Purge {
  topic: string;
  before?: string;
  id?: string;
  author?: string;
}

export interface Purged {
  posts: number;
  deadLetters: number;
  /** Posts that retention has removed already, and whose counts go too. */
  counts: number;
}

export async function purge(
  context: Context,
  run: Run,
  { topic, before, id, author }: Purge,
  dryRun: boolean,
): Promise<Purged> {
  const { store, clock } = context;
  const chosen = (post: Known): boolean =>
    post.topic === topic &&
    (before === undefined || (post.createdAt ?? '') < before) &&
    (id === undefined || post.id === id || (post.source === 'twitter' && post.version === id)) &&
    (author === undefined || post.authorId === author);
  const inBulk = id === undefined && author === undefined;
  const to = before && iso(floorTo(HOUR, Date.parse(before)));
  const frozen = inBulk ? (await store.rollups.list({ topic, period: 'hour', to })).filter((hour) => hour.frozen) : [];

  if (inBulk && !dryRun) {
    const until = before && before < iso(clock()) ? before : iso(clock());
    await store.watches.update(topic, (watch) =>
      (watch?.cleared ?? '') < until ? { ...watch, cleared: until } : undefined,
    );
  }
  const removal = inBulk ? 'cleared' : 'erased';
  const purged = {
    ...(await forget(context, { among: { topic, to: before }, chosen, removal, dryRun })),
    counts: sumOf(frozen).total,
  };
  if (dryRun) return purged;

  await recount(context, run);
  for (const hours of groupBy(frozen, ({ source, start }) => source + dayOf(start)).values())
    await recountDay(context, hours, (hour) => hour);
  context.log.info('purge', { topic, ...purged });
  return purged;
}
