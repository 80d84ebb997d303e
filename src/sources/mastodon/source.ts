import { normalizeLanguage } from '../../domain/language.ts';
import type { FoundGaps, Page, Source } from '../../domain/ports/source.ts';
import type { Post } from '../../domain/post.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { type Clock, DAY, iso, type Span } from '../../util/time.ts';
import { createClient, type Status } from './client.ts';
import { fitCursor, HASH_LENGTH, parseCursor } from './cursor.ts';
import type { MastodonSubscription } from './settings.ts';
import { toPost } from './status.ts';
import { readBack, readForward } from './timeline.ts';

const FIRST_READ_BACK = DAY;

const TOO_BUSY = "A tag's first poll reads its latest 1,000 posts.";

/** A topic's posts from hashtag timelines. Each poll reads what is new, and the hour before the last poll again. */
export function mastodonSource(
  subscription: MastodonSubscription,
  { clock }: { clock: Clock },
): Source {
  const client = createClient(subscription, clock);

  async function* read(saved: unknown, stop: AbortSignal): AsyncIterable<Page> {
    const now = clock();
    const old = parseCursor(saved, subscription.server, now);
    const followed = old?.positions.filter(({ tag }) => subscription.tags.includes(tag)) ?? [];
    const positions = new Map(followed.map((position) => [position.tag, position]));
    const seenBefore = new Set(old?.seen);
    const seenNow = new Set<string>();
    let through = old?.through ?? iso(now - FIRST_READ_BACK);
    let lastGap = old?.gap;

    function takeNewPosts(statuses: Status[]): Post[] {
      const posts = statuses.flatMap((status) => toPost(status, subscription.topic) ?? []);
      return posts.filter((post) => {
        const hash = fingerprint(post.id, post.version).slice(0, HASH_LENGTH);
        const isNew = !seenNow.has(hash) && !seenBefore.has(hash);
        seenBefore.delete(hash);
        seenNow.add(hash);
        return isNew && isInLanguage(post);
      });
    }

    function takeNewGaps(gap?: Span): FoundGaps {
      if (!gap) return [];
      const isRecorded = gap.from === lastGap?.from && gap.to <= lastGap.to;
      if (isRecorded) return [];
      lastGap = gap;
      return [{ ...gap, reason: TOO_BUSY }];
    }

    function makePage(posts: Post[], gaps: FoundGaps): Page {
      const cursor = fitCursor({
        v: 2,
        server: subscription.server,
        through,
        positions: [...positions.values()],
        gap: lastGap,
        seen: [...seenBefore, ...seenNow],
      });
      return { posts, gaps, through, cursor };
    }

    // Asked first, or the cursor would move past posts that are hidden for now.
    await client.checkOpen();

    const context = { client, clock, now };
    const firstRead = {
      // A tag that had to wait for the rate limit reads back as far as the others did.
      since: Math.min(now - FIRST_READ_BACK, Date.parse(through)),
      // A quiet tag's one page can span weeks, in which a busy tag beside it would seem to have had no posts.
      keepOlder: subscription.tags.length === 1,
    };
    const newTags = subscription.tags.filter((tag) => !positions.has(tag));
    let isAllReread = true;
    for (const tag of new Set([...newTags, ...positions.keys()])) {
      const known = positions.get(tag);
      const steps = known ? readForward(known, context) : [await readBack(tag, firstRead, context)];
      for await (const { statuses, position, skipped, gap } of steps) {
        // To the back of the queue: a poll that the rate limit cuts short leaves the next one to start with other tags.
        positions.delete(tag);
        positions.set(tag, position);
        if (skipped) isAllReread = false;
        yield makePage(takeNewPosts(statuses), takeNewGaps(gap));
        if (stop.aborted) return;
      }
    }
    // What a whole rereading did not meet lies below the floors.
    if (isAllReread) seenBefore.clear();
    through = iso(now);
    yield makePage([], []);
  }

  /** A post in no known language is kept. */
  function isInLanguage(post: Post): boolean {
    if (!subscription.language) return true;
    const language = normalizeLanguage(post.language);
    return language === undefined || language === normalizeLanguage(subscription.language);
  }

  async function check(): Promise<void> {
    await client.checkOpen();
    await client.page(subscription.tags[0] ?? '', {});
  }

  return {
    name: 'mastodon',
    topic: subscription.topic,
    account: fingerprint(subscription.server, subscription.token),
    read,
    check,
  };
}
