import type { Context } from '../../domain/context.ts';
import { createPartCounter, type Part } from '../../domain/part.ts';
import { type DirtyHour, SLOT } from '../../domain/rollup.ts';
import { loadThemeReader } from '../../themes/reader.ts';
import { groupBy } from '../../util/iterate.ts';
import { iso } from '../../util/time.ts';

/**
 * Counts the slots that begin at `starts` from their results, and gives a part for each, newest first.
 * Slots that follow each other share one query, and no more than a page of posts is held.
 */
export async function* countSlots(
  context: Context,
  { topic, source }: Pick<DirtyHour, 'topic' | 'source'>,
  starts: readonly number[],
): AsyncIterable<{ start: number; part: Part }> {
  const readThemes = await loadThemeReader(context);
  const newestFirst = starts.toSorted((a, b) => b - a);
  const runs = groupBy(newestFirst.entries(), ([index, start]) => start + index * SLOT);
  for (const run of runs.values()) {
    let [, start] = run[0] as [number, number];
    const oldest = start - (run.length - 1) * SLOT;
    const filter = { topic, source, from: iso(oldest), to: iso(start + SLOT) };
    let counter = createPartCounter(readThemes);

    function* finishSlotsAfter(time: number): Iterable<{ start: number; part: Part }> {
      for (; start > time; start -= SLOT) {
        yield { start, part: counter.finish() };
        counter = createPartCounter(readThemes);
      }
    }

    for await (const result of context.store.results.list(filter, { phrases: true })) {
      const time = Date.parse(result.createdAt);
      if (time < start) yield* finishSlotsAfter(time);
      counter.add(result);
    }
    yield* finishSlotsAfter(oldest - 1);
  }
}
