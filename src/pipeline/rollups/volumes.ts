import type { Context } from '../../domain/context.ts';
import type { VolumeChange } from '../../domain/ports/source.ts';
import type { PostRef, SourceName } from '../../domain/post.ts';
import { toDirtyHour } from '../../domain/rollup.ts';
import { groupBy } from '../../util/iterate.ts';

/** Stores what a source has counted, and has those hours recounted. */
export async function saveVolumes(
  { store }: Context,
  of: Pick<PostRef, 'topic' | 'source'>,
  changes: readonly VolumeChange[],
): Promise<void> {
  if (changes.length === 0) return;
  await store.volumes.set(of, changes);
  await store.dirtyHours.add(changes.map(({ start }) => toDirtyHour({ ...of, createdAt: start })));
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
    // Marked before as well: after a crash, a second purge would no longer find these slots.
    await context.store.dirtyHours.add(
      ofSource.map(({ start }) => toDirtyHour({ ...of, createdAt: start })),
    );
    await saveVolumes(context, of, ofSource);
  }
}
