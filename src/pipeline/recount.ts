import type { Context, Run } from './context.ts';
import { groupBy } from './iterate.ts';
import type { Result } from './result.ts';
import { dayOfHours, hourOf, type Mark, markOf, type Rollup } from './rollup.ts';
import type { Stored } from './store.ts';
import { dayOf, HOUR, iso } from './time.ts';

const MOST_TRIES = 3;

/** Brings every marked hour's rollup, and its day's, up to date. Counts are never added to, so a replay does no harm. */
export async function recount(context: Context, run: Run): Promise<Mark[]> {
  const { marks } = context.store;
  const recounted: Mark[] = [];
  for await (const page of marks.pages()) {
    for (const ofDay of groupBy(page, ({ topic, source, start }) => `${topic} ${source} ${dayOf(start)}`).values()) {
      if (run.stop.aborted) return recounted;
      let saved = false;
      for (let tries = 0; !saved && tries < MOST_TRIES; tries++) saved = await recountDay(context, ofDay);
      // Under their ETags: an hour that was marked again meanwhile stays marked.
      if (saved) await marks.remove(ofDay);
      recounted.push(...ofDay);
    }
  }
  return recounted;
}

/** Returns false if another process recounted the day meanwhile, perhaps from older rows. */
async function recountDay(context: Context, marks: Stored<Mark>[]): Promise<boolean> {
  const { rollups } = context.store;
  const { topic, source, start: first } = marks[0] as Mark;
  const day = { topic, source, start: `${dayOf(first)}T00:00:00.000Z` };
  const range = { topic, source, from: day.start, to: `${dayOf(first)}T24` };

  const [before] = await rollups.list({ ...range, period: 'day' });
  const kept = before ? await rollups.list({ ...range, period: 'hour', detail: ['terms'] }) : [];
  const fresh = await countHours(context, marks);
  const hours = new Map([...kept, ...fresh].map((hour) => [hour.start, hour]));
  const inOrder = [...hours.values()].sort((a, b) => a.start.localeCompare(b.start));
  return rollups.save(dayOfHours(day, inOrder), fresh, before?.etag);
}

/** Reads each run of marked hours in one query, and holds one hour's posts at a time. */
async function countHours({ store }: Context, marks: readonly Mark[]): Promise<Rollup[]> {
  const counted = new Map(marks.map((mark) => [mark.start, hourOf(mark, [])]));
  const runs = groupBy(marks.entries(), ([index, { start }]) => Date.parse(start) - index * HOUR);
  for (const run of runs.values()) {
    const [, { topic, source, start }] = run[0] as [number, Mark];
    let hour: Result[] = [];
    const close = (): void => {
      if (hour[0]) counted.set(markOf(hour[0]).start, hourOf(markOf(hour[0]), hour));
      hour = [];
    };
    for await (const result of store.results.list({
      topic,
      source,
      from: start,
      to: iso(Date.parse(start) + run.length * HOUR),
    })) {
      if (!result.createdAt.startsWith(hour[0]?.createdAt.slice(0, 13) ?? '')) close();
      hour.push(result);
    }
    close();
  }
  return [...counted.values()];
}
