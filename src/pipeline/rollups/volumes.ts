import type { Context } from '../../domain/context.ts';
import type { Mark } from '../../domain/mark.ts';
import type { VolumeChange } from '../../domain/ports/source.ts';
import type { PostRef, SourceName } from '../../domain/post.ts';
import { toDirtyHour } from '../../domain/rollup.ts';
import { chunked, groupBy } from '../../util/iterate.ts';
import { changeAndMark } from './marks.ts';

const SLOTS_AT_ONCE = 1000;

type Counted = Pick<PostRef, 'topic' | 'source'>;

function toVolumeMarks(of: Counted, changes: readonly VolumeChange[]): Mark[] {
  const hours = changes.map(({ start }) => toDirtyHour({ ...of, createdAt: start }).start);
  return [...new Set(hours)].map((start) => ({
    topic: of.topic,
    source: of.source,
    start,
    only: 'volumes',
  }));
}

/** Stores what a source has counted, and has those hours recounted. */
export async function saveVolumes(
  { store }: Context,
  of: Counted,
  changes: readonly VolumeChange[],
): Promise<void> {
  if (changes.length === 0) return;
  await store.volumes.set(of, changes);
  await store.dirtyHours.add(toVolumeMarks(of, changes));
}

/** Forgets the counts of posts that were never read, when those that were read are cleared. */
export async function clearVolumes(
  context: Context,
  { topic, source, before }: { topic: string; source?: SourceName; before?: string },
): Promise<void> {
  const slots = (await context.store.volumes.list(topic)).filter(
    (slot) => (source ?? slot.source) === slot.source && (!before || slot.start < before),
  );
  for (const [name, ofSource] of groupBy(slots, (slot) => slot.source)) {
    const of = { topic, source: name };
    // After a crash, a second purge would no longer find these slots.
    for await (const some of chunked(ofSource, SLOTS_AT_ONCE))
      await changeAndMark(context, toVolumeMarks(of, some), () =>
        context.store.volumes.set(of, some),
      );
  }
}
