import type { Context, Run } from '../../domain/context.ts';
import type { RollupQuery, Stored } from '../../domain/ports/store.ts';
import type { Result } from '../../domain/result.ts';
import {
  buildDay,
  buildHour,
  type DirtyHour,
  type Rollup,
  SLOT,
  tallyHour,
  toDirtyHour,
} from '../../domain/rollup.ts';
import { loadThemeReader } from '../../themes/reader.ts';
import { findThemeRules } from '../../themes/rules.ts';
import { groupBy, inParallel } from '../../util/iterate.ts';
import { DAY, HOUR, iso, toDay } from '../../util/time.ts';

const MAX_TRIES = 3;
const DAYS_AT_ONCE = 3;

/**
 * Brings every marked hour's rollup, and its day's, up to date. Counts are never added to, so a replay does no harm.
 * Returns the marks of the last day, which stay until upkeep has had them judged for alerts.
 */
export async function recount(context: Context, run: Run): Promise<Stored<DirtyHour>[]> {
  const { dirtyHours } = context.store;
  const recounted: Stored<DirtyHour>[] = [];
  const isRecent = ({ start }: DirtyHour): boolean => Date.parse(start) > context.clock() - DAY;
  for await (const page of dirtyHours.pages()) {
    const days = groupBy(
      page,
      ({ topic, source, start }) => `${topic} ${source} ${toDay(start)}`,
    ).values();
    await inParallel(days, DAYS_AT_ONCE, async (ofDay) => {
      if (run.stop.aborted) return;
      const saved = await recountDay(context, ofDay);
      if (!saved) return;
      // Under their ETags: an hour that was marked again meanwhile stays marked.
      await dirtyHours.remove(ofDay.filter((mark) => !isRecent(mark)));
      recounted.push(...ofDay.filter(isRecent));
    });
  }
  return recounted;
}

/** Given an hour's new count and its stored rollup, gives what to store, or nothing to leave it. */
type ChooseRollup = (counted: Rollup, stored?: Rollup) => Rollup | undefined;

const unlessFrozen: ChooseRollup = (counted, stored) => (stored?.frozen ? undefined : counted);

/** Recounts some hours of one day, in order. Returns false if other processes kept getting there first. */
export async function recountDay(
  context: Context,
  dirty: readonly DirtyHour[],
  choose: ChooseRollup = unlessFrozen,
): Promise<boolean> {
  const { rollups } = context.store;
  const { topic, source, start: first } = dirty[0] as DirtyHour;
  const day = { topic, source, start: `${toDay(first)}T00:00:00.000Z` };

  for (let tries = 0; tries < MAX_TRIES; tries++) {
    // Read first, so that the save fails if a count from newer rows came between.
    const [before] = await rollups.list({ ...buildDayQuery(day), period: 'day' });
    const stored = before
      ? await rollups.list({ ...buildDayQuery(day), period: 'hour', detail: ['terms', 'tally'] })
      : [];
    const hours = new Map<string, Rollup>(stored.map((hour) => [hour.start, hour]));
    const fresh = (await countHours(context, dirty)).flatMap(
      (hour) => choose(hour, hours.get(hour.start)) ?? [],
    );
    for (const hour of fresh) hours.set(hour.start, hour);
    if (await rollups.save(buildDay(day, [...hours.values()]), fresh, before?.etag)) return true;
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

/** Reads each run of marked hours in one query, and holds one hour's posts at a time. */
async function countHours(context: Context, dirty: readonly DirtyHour[]): Promise<Rollup[]> {
  const { store } = context;
  const readThemes = await loadThemeReader(context);
  const volumes = await store.volumes.get(dirty[0] as DirtyHour);
  const build = (mark: DirtyHour, results: readonly Result[]): Rollup => {
    const firstSlot = (Date.parse(mark.start) % DAY) / SLOT;
    const ofHour = volumes.slice(firstSlot, firstSlot + HOUR / SLOT);
    return {
      ...buildHour(mark, results, ofHour),
      tally: tallyHour(results, ofHour, readThemes),
      tallyVersion: findThemeRules(context, mark.topic).version,
    };
  };
  const counted = new Map(dirty.map((mark) => [mark.start, build(mark, [])]));
  const runs = groupBy(dirty.entries(), ([index, { start }]) => Date.parse(start) - index * HOUR);
  for (const run of runs.values()) {
    const [, { topic, source, start }] = run[0] as [number, DirtyHour];
    let hour: Result[] = [];
    const finishHour = (): void => {
      const [first] = hour;
      if (!first) return;
      const rollup = build(toDirtyHour(first), hour);
      counted.set(rollup.start, rollup);
      hour = [];
    };
    for await (const result of store.results.list(
      {
        topic,
        source,
        from: start,
        to: iso(Date.parse(start) + run.length * HOUR),
      },
      { phrases: true },
    )) {
      if (!result.createdAt.startsWith(hour[0]?.createdAt.slice(0, 13) ?? '')) finishHour();
      hour.push(result);
    }
    finishHour();
  }
  return [...counted.values()];
}
