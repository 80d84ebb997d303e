// How far a purge has cleared a topic, so that the empty time is not taken for a quiet one.
import type { Context } from '../../domain/context.ts';
import { cursorKey, type Source } from '../../domain/ports/source.ts';
import type { SourceName } from '../../domain/post.ts';
import { earlierTime, iso, laterTime } from '../../util/time.ts';

/** Without a `source`, it holds for all of the topic's. */
export async function recordCleared(
  { store, clock }: Context,
  { topic, source, before }: { topic: string; source?: SourceName; before?: string },
): Promise<void> {
  const now = iso(clock());
  const until = earlierTime(before ?? now, now);
  const key = source ? cursorKey({ topic, name: source }) : topic;
  await store.detectors.update(key, (watch) =>
    (watch?.cleared ?? '') < until ? { ...watch, cleared: until } : undefined,
  );
}

/** The source's posts from before this time were purged. Empty if none were. */
export async function loadCleared(
  { store }: Context,
  source: Pick<Source, 'topic' | 'name'>,
): Promise<string> {
  const watches = await store.detectors.all(source.topic);
  const getCleared = (key: string): string => watches.get(key)?.cleared ?? '';
  return laterTime(getCleared(source.topic), getCleared(cursorKey(source)));
}
