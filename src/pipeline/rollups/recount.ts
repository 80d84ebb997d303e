import type { Context, Run } from '../../domain/context.ts';
import { findPartsStart, type Mark } from '../../domain/mark.ts';
import type { RollupQuery, Stored } from '../../domain/ports/store.ts';
import { buildDay, type DirtyHour, type Rollup } from '../../domain/rollup.ts';
import { groupBy, inParallel } from '../../util/iterate.ts';
import { DAY, toDay } from '../../util/time.ts';
import { countHours } from './count-hours.ts';
import { loadMarks } from './marks.ts';

const MAX_TRIES = 3;
const DAYS_AT_ONCE = 3;

/**
 * Brings every marked hour's rollup, and its day's, up to date. Counts are never added to, so a replay does no harm.
 * Returns the marks of the last day, which stay until upkeep has had them judged for alerts.
 */
export async function recount(context: Context, run: Run): Promise<Stored<Mark>[]> {
  const { store, clock } = context;
  const marks = await loadMarks(context);
  if (marks.length === 0) return [];

  // Parts hold posts' words. Those of a removed post go here if its hour is old, and are counted anew if not.
  const now = clock();
  await store.parts.removeBefore(findPartsStart(now));

  const recounted: Stored<Mark>[] = [];
  const isRecent = ({ start }: Mark): boolean => Date.parse(start) > now - DAY;
  const days = groupBy(marks, ({ topic, source, start }) => `${topic} ${source} ${toDay(start)}`);
  await inParallel(days.values(), DAYS_AT_ONCE, async (ofDay) => {
    if (run.stop.aborted) return;
    const saved = await recountDay(context, ofDay, unlessFrozen, now);
    if (!saved) return;
    // Under their ETags: an hour that was marked again meanwhile stays marked.
    await store.dirtyHours.remove(ofDay.filter((mark) => !isRecent(mark)));
    recounted.push(...ofDay.filter(isRecent));
  });
  return recounted;
}

/** Given an hour's new count and its stored rollup, gives what to store, or nothing to leave it. */
type ChooseRollup = (counted: Rollup, stored?: Rollup) => Rollup | undefined;

const unlessFrozen: ChooseRollup = (counted, stored) => (stored?.frozen ? undefined : counted);

/** Recounts some hours of one day. Returns false if other processes kept getting there first. */
export async function recountDay(
  context: Context,
  marks: readonly Mark[],
  choose: ChooseRollup = unlessFrozen,
  now: number = context.clock(),
): Promise<boolean> {
  const { rollups } = context.store;
  const { topic, source, start: first } = marks[0] as Mark;
  const day = { topic, source, start: `${toDay(first)}T00:00:00.000Z` };

  for (let tries = 0; tries < MAX_TRIES; tries++) {
    // Read first, so that the save fails if a count from newer rows came between.
    const [before] = await rollups.list({ ...buildDayQuery(day), period: 'day' });
    const stored = before
      ? await rollups.list({
          ...buildDayQuery(day),
          period: 'hour',
          detail: ['terms', 'tally', 'partStamps'],
        })
      : [];
    const hours = new Map<string, Rollup>(stored.map((hour) => [hour.start, hour]));
    const counted = await countHours(context, marks, hours, now);
    if (!counted) continue;
    // The day adds up its hours as they are stored, and in order, so it is the same whichever was counted last.
    const fresh = counted
      .flatMap((hour) => choose(hour, hours.get(hour.start)) ?? [])
      .map(rollups.fit);
    for (const hour of fresh) hours.set(hour.start, hour);
    const inOrder = [...hours.values()].sort((a, b) => a.start.localeCompare(b.start));
    if (await rollups.save(buildDay(day, inOrder), fresh, before?.etag)) return true;
  }
  return false;
}

/** The query for a day's own rollups. */
export const buildDayQuery = ({
  topic,
  source,
  start,
}: DirtyHour): Omit<RollupQuery, 'period'> => ({
  topic,
  source,
  from: start,
  to: `${toDay(start)}T24`,
});
