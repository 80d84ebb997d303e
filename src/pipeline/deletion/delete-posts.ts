import type { Context } from '../../domain/context.ts';
import { toMarks } from '../../domain/mark.ts';
import type { DeadLetter } from '../../domain/ports/hub.ts';
import type { Filter, Removal } from '../../domain/ports/store.ts';
import type { Post } from '../../domain/post.ts';
import { mentions, toPostRef } from '../../domain/result.ts';
import { hasTheme, loadThemeReader } from '../../themes/reader.ts';
import { toThemeKey } from '../../themes/rules.ts';
import { chunked, collect, take } from '../../util/iterate.ts';
import { changeAndMark } from '../rollups/marks.ts';

const MAX_POSTS_READ = 3000;

/** As much of a post as is known. A dead letter may be a post with parts missing. */
export type PartialPost = Partial<
  Pick<Post, 'topic' | 'source' | 'id' | 'createdAt' | 'version' | 'authorId'>
>;

export interface DeleteRequest {
  /** Where in `results` to look. */
  among: Filter;
  chosen(post: PartialPost): boolean;
  /** Absent when something else keeps the posts from coming back. */
  removal?: Removal;
  dryRun?: boolean;
}

interface Deleted {
  posts: number;
  deadLetters: number;
}

/** Removes posts from every table that holds their words, and counts them. Running it again finishes what a crash cut short. */
export async function deletePosts(context: Context, request: DeleteRequest): Promise<Deleted> {
  // Before `results`, into which these are on their way.
  const unstored = await deleteUnstored(context, request);
  const stored = await deleteResults(context, request);
  if (!request.dryRun) await scrubAlerts(context, request.among);
  return { ...unstored, posts: unstored.posts + stored };
}

/** Posts that wait for the hub, and dead letters. All topics share their tables, which are read whole. */
export async function deleteUnstored(
  context: Context,
  { chosen, removal, dryRun }: Omit<DeleteRequest, 'among'>,
): Promise<Deleted> {
  const { store } = context;
  const count = { posts: 0, deadLetters: 0 };

  for await (const page of store.outbox.pages()) {
    const posts = page.filter(chosen);
    count.posts += posts.length;
    if (dryRun) continue;
    if (removal) await store.tombstones.add(posts, removal);
    await store.outbox.remove(posts);
  }

  for await (const letter of store.deadLetters.list()) {
    if (!chosen(readDeadLetter(context, letter))) continue;
    count.deadLetters++;
    if (dryRun) continue;
    if (removal) await store.deadLetters.erase(letter);
    else await store.deadLetters.remove(letter);
  }
  return count;
}

export async function deleteResults(
  context: Context,
  { among, chosen, removal, dryRun }: DeleteRequest,
): Promise<number> {
  const { store, clock } = context;
  let count = 0;
  for await (const results of chunked(store.results.list(among, { brief: true }), 1000)) {
    const posts = results
      .filter((result) => chosen({ ...result, id: result.postId }))
      .map(toPostRef);
    count += posts.length;
    if (dryRun || posts.length === 0) continue;
    if (removal) await store.tombstones.add(posts, removal);
    await changeAndMark(context, toMarks(posts, clock()), () => store.results.remove(posts));
  }
  return count;
}

function readDeadLetter({ format }: Context, { reason: _, ...event }: DeadLetter): PartialPost {
  const decoded = format.decode(event);
  if ('post' in decoded) return decoded.post;
  const unreadable = { topic: 'inbox', createdAt: event.enqueuedAt };
  try {
    const fields = Object.entries(JSON.parse(Buffer.from(event.body).toString())).map(
      ([name, value]) => [name, String(value)],
    );
    return { ...unreadable, ...Object.fromEntries(fields), createdAt: event.enqueuedAt };
  } catch {
    return unreadable;
  }
}

/** An alert holds no post's text, but its complaints are posts' words. Each stays only while a post still says it. */
export async function scrubAlerts(context: Context, among: Filter): Promise<void> {
  const { store } = context;
  for (const alert of await collect(store.alerts.list(among))) {
    if (alert.complaints.length === 0) continue;
    const { topic, source, from, to } = alert;
    const posts = await collect(
      take(store.results.list({ topic, source, from, to }, { phrases: true }), MAX_POSTS_READ),
    );
    const themes = posts.map(await loadThemeReader(context));
    // A theme's name need not be in the text: "lost bag" may come from "bags were lost".
    const complaints = alert.complaints.filter(
      (name) =>
        themes.some((ofPost) => hasTheme(ofPost, toThemeKey(name))) ||
        posts.some(({ text }) => mentions(text, name)),
    );
    if (complaints.length < alert.complaints.length)
      await store.alerts.rewrite({ ...alert, complaints });
  }
}
