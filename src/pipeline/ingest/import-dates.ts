// The dates that are remembered from one import to the next.
import type { Context } from '../../domain/context.ts';
import type { Post } from '../../domain/post.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { groupBy } from '../../util/iterate.ts';
import { laterTime } from '../../util/time.ts';

/** The date that an earlier import gave a file's undated posts. A file is recognised by its first or last undated text. */
export async function loadImportDate(
  { store }: Context,
  topic: string,
  endTexts: string[],
): Promise<string | undefined> {
  const dates = await Promise.all(
    endTexts.map((text) => store.imports.get(fingerprint(topic, text))),
  );
  return dates.find(Boolean);
}

export async function saveImportDate(
  { store }: Context,
  topic: string,
  endTexts: string[],
  date: string,
): Promise<void> {
  for (const text of endTexts)
    await store.imports.update(fingerprint(topic, text), (known) => (known ? undefined : date));
}

const newestKey = (topic: string): string => `newest_${topic}`;

/** X's own files add to the counts of polled posts, which the detectors must not take for a spike. */
export async function recordNewestImported({ store }: Context, posts: Post[]): Promise<void> {
  const polled = posts.filter(({ source }) => source !== 'import');
  for (const [topic, ofTopic] of groupBy(polled, (post) => post.topic)) {
    const newest = ofTopic.map(({ createdAt }) => createdAt).reduce(laterTime);
    await store.imports.update(newestKey(topic), (time = '') =>
      time < newest ? newest : undefined,
    );
  }
}

export const loadNewestImported = (
  { store }: Context,
  topic: string,
): Promise<string | undefined> => store.imports.get(newestKey(topic));
