import type { Context, Run } from '../../domain/context.ts';
import type { SourceName } from '../../domain/post.ts';
import { InputError } from '../../domain/problem.ts';
import { sumCounts } from '../../domain/rollup.ts';
import { groupBy } from '../../util/iterate.ts';
import { floorTo, HOUR, iso, toDay } from '../../util/time.ts';
import { recount, recountDay } from '../rollups/recount.ts';
import { clearVolumes } from '../rollups/volumes.ts';
import { recordCleared } from './cleared.ts';
import { type DeleteRequest, deletePosts, type PartialPost } from './delete-posts.ts';

/** A post must meet all that is given. */
export interface Purge {
  topic: string;
  before?: string;
  id?: string;
  author?: string;
  source?: SourceName;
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
  { topic, before, id, author, source }: Purge,
  dryRun: boolean,
): Promise<Purged> {
  const { store } = context;
  const chosen = (post: PartialPost): boolean =>
    post.topic === topic &&
    (source === undefined || post.source === source) &&
    (before === undefined || (post.createdAt ?? '') < before) &&
    (id === undefined || post.id === id || (post.source === 'twitter' && post.version === id)) &&
    (author === undefined || post.authorId === author);
  const inBulk = id === undefined && author === undefined;
  const to = before && iso(floorTo(HOUR, Date.parse(before)));
  const among = { topic, source, to: before };
  if (!inBulk && !source) await refuseSeveralSources(context, { among, chosen });
  const hours = inBulk ? await store.rollups.list({ topic, source, period: 'hour', to }) : [];
  const frozen = hours.filter((hour) => hour.frozen);

  if (inBulk && !dryRun) {
    await recordCleared(context, { topic, source, before });
    await clearVolumes(context, { topic, source, before });
  }
  const removal = inBulk ? 'cleared' : 'erased';
  const purged = {
    ...(await deletePosts(context, { among, chosen, removal, dryRun })),
    counts: sumCounts(frozen).total,
  };
  if (dryRun) return purged;

  await recount(context, run);
  for (const day of groupBy(frozen, (hour) => hour.source + toDay(hour.start)).values())
    await recountDay(context, day, (hour) => hour);
  context.log.info('purge', { topic, ...purged });
  return purged;
}

/** Each source numbers its own posts and authors, so the same id on two of them is two people. */
async function refuseSeveralSources(
  context: Context,
  { among, chosen }: DeleteRequest,
): Promise<void> {
  const sources = new Set<string>();
  const noteSource = (post: PartialPost): boolean => {
    if (post.source && chosen(post)) sources.add(post.source);
    return false;
  };
  await deletePosts(context, { among, chosen: noteSource, dryRun: true });
  if (sources.size < 2) return;
  const names = [...sources].sort().join(', ');
  throw new InputError(
    `That id matches posts on more than one source (${names}). Choose one with --source.`,
  );
}
