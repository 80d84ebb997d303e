import type { Context, UpkeepTask } from '../../domain/context.ts';
import { buildDay, type Rollup } from '../../domain/rollup.ts';
import { DAY, earlierTime, floorTo, HOUR, iso } from '../../util/time.ts';
import { buildDayQuery, recount, recountDay } from '../rollups/recount.ts';
import { deleteResults, deleteUnstored, scrubAlerts } from './delete-posts.ts';

/** Posts from before this time are not kept. */
export const findRetentionStart = ({ retentionDays, clock }: Context): string =>
  iso(Math.max(0, clock() - (retentionDays ?? Infinity) * DAY));

/** Each hour, freezes the counts of the hours that have passed retention, and then removes their posts. */
const applyRetention: UpkeepTask['run'] = async (context, run, { jobs }) => {
  const { store, clock } = context;
  if (context.retentionDays === undefined) return;
  const { next = '', state: lastDays } = jobs.get('retention') ?? {};
  if (iso(clock()) < next && lastDays === context.retentionDays) return;

  const before = iso(floorTo(HOUR, Date.parse(findRetentionStart(context))));
  // What all topics share is gone through once, and not once for each.
  let { posts: removed } = await deleteUnstored(context, {
    chosen: ({ createdAt = '' }) => createdAt < before,
  });
  const openDays: Rollup[] = [];
  for (const topic of await store.results.topics()) {
    const days = await store.rollups.list({ topic, period: 'day', to: before });
    const open = days.filter((day) => !day.frozen);
    for (const day of open) {
      if (run.stop.aborted) return;
      const frozen = await freezeHours(context, day, before);
      if (!frozen) return;
      openDays.push(day);
    }
    if (!open[0]) continue;
    const among = { topic, from: open[0].start, to: before };
    removed += await deleteResults(context, { among, chosen: () => true });
  }

  const from = openDays.map(({ start }) => start).reduce(earlierTime, before);
  await scrubAlerts(context, { from, to: before });
  await recount(context, run);
  for (const day of openDays)
    if (Date.parse(day.start) + DAY <= Date.parse(before)) await freezeDay(context, day);

  context.log.info('retention', { before, removed });
  await store.jobs.update('retention', () => ({
    next: iso(floorTo(HOUR, clock()) + HOUR),
    state: context.retentionDays,
  }));
};

/** Counts once more, and drops the terms and phrases, which are the posts' own words. */
async function freezeHours(context: Context, day: Rollup, before: string): Promise<boolean> {
  const hours = await context.store.rollups.list({ ...buildDayQuery(day), period: 'hour' });
  const due = hours.filter(({ start, frozen }) => start < before && !frozen);
  if (due.length === 0) return true;
  return recountDay(context, due, (hour, stored) =>
    stored?.frozen ? undefined : { ...hour, terms: [], tally: undefined, frozen: true },
  );
}

/** Spares later runs this day. Any recount of it opens it again. */
async function freezeDay({ store }: Context, day: Rollup): Promise<void> {
  const [current] = await store.rollups.list({ ...buildDayQuery(day), period: 'day' });
  const hours = await store.rollups.list({ ...buildDayQuery(day), period: 'hour' });
  if (hours.every(({ frozen }) => frozen))
    await store.rollups.save({ ...buildDay(day, hours), frozen: true }, [], current?.etag);
}

export const retentionTask: UpkeepTask = { name: 'retention', run: applyRetention };
