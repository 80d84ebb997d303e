import { z } from 'zod';
import { digest } from '../../pipeline/digest.ts';
import { languageCode } from '../../pipeline/language.ts';
import type { Post } from '../../pipeline/post.ts';
import type { Gaps, Page, Source } from '../../pipeline/source.ts';
import { type Clock, DAY, HOUR, iso, MINUTE } from '../../pipeline/time.ts';
import type { MastodonFeed } from '../../settings/types.ts';
import { mastodonClient, type Status } from './client.ts';
import { toPost } from './status.ts';

/** Posts from other servers arrive late, under ids from when they were written, and edits keep their ids. */
const LOOK_AGAIN = HOUR;
const FIRST_LOOK = { back: DAY, pages: 25 };

const TOO_BUSY = "A tag's first poll reads its latest 1,000 posts.";

/** As many as fit the cursor's column. Beyond that, posts are published again, which costs nothing. */
const MOST_SEEN = 2000;

/** Below every id. */
const BEGINNING = '0';

const Cursor = z.object({
  v: z.literal(1),
  /** Ids mean nothing on another server. */
  server: z.string(),
  through: z.string(),
  /** For each tag, the id up to which the timeline is read and needs no second look. */
  floors: z.array(z.tuple([z.string(), z.string()])),
  /** Digests of what has been published above the floors. */
  seen: z.array(z.string()),
});

/** A topic's posts from hashtag timelines. Each poll walks forward from about an hour before the last one. */
export function mastodonSource(feed: MastodonFeed, { clock }: { clock: Clock }): Source {
  const client = mastodonClient(feed, clock);

  async function* read(saved: unknown, stop: AbortSignal): AsyncIterable<Page> {
    const now = clock();
    const parsed = Cursor.safeParse(saved).data;
    const old = parsed?.server === feed.server ? parsed : undefined;
    const floors = new Map(old?.floors.filter(([tag]) => feed.tags.includes(tag)));
    const gaps: Gaps = [];
    const [before, met] = [new Set(old?.seen), new Set<string>()];

    function pageOf(statuses: Status[], done = false): Page {
      const posts = statuses
        .flatMap((status) => toPost(status, feed.topic) ?? [])
        .filter((post) => {
          const mark = digest(post.id, post.version).slice(0, 11);
          const isNew = !met.has(mark) && !before.has(mark);
          met.add(mark);
          return isNew && inLanguage(post);
        });
      const through = done ? iso(now) : (old?.through ?? iso(now - FIRST_LOOK.back));
      const seen = [...new Set([...(done ? [] : before), ...met])].slice(-MOST_SEEN);
      return {
        posts,
        gaps: gaps.splice(0),
        through,
        cursor: { v: 1, server: feed.server, through, floors: [...floors], seen },
      };
    }

    for (const tag of feed.tags) {
      let settled = true;
      const known = floors.get(tag);
      for await (const statuses of known === undefined ? lookBack(tag, now, floors, gaps) : walk(tag, known)) {
        for (const status of statuses) {
          const age = ageOf(status, now);
          // A post dated in the future must not hold the floor down for ever.
          settled &&= !(age < LOOK_AGAIN && age > -10 * MINUTE);
          if (settled) floors.set(tag, status.id);
        }
        yield pageOf(statuses);
        if (stop.aborted) return;
      }
    }
    if (met.size === 0) await client.checkOpen();
    yield pageOf([], true);
  }

  /** Only an empty page ends it: the server filters a page after cutting it. */
  async function* walk(tag: string, floor: string): AsyncIterable<Status[]> {
    for (let after: string | undefined = floor; after !== undefined; ) {
      const statuses: Status[] = await client.page(tag, { min_id: after });
      if (statuses.length > 0) yield statuses;
      after = statuses.at(-1)?.id;
    }
  }

  /** Ids are opaque, so a new tag's starting point has to be found by paging back. */
  async function* lookBack(tag: string, now: number, floors: Map<string, string>, gaps: Gaps): AsyncIterable<Status[]> {
    const statuses: Status[] = [];
    for (let pages = 1; ; pages++) {
      const page = await client.page(tag, statuses[0] ? { max_id: statuses[0].id } : {});
      statuses.unshift(...page);
      if (page[0] && pages < FIRST_LOOK.pages && !(ageOf(page[0], now) > FIRST_LOOK.back)) continue;
      // An empty timeline may be a hidden one, whose whole history would come once it opens.
      if (statuses.length === 0) await client.checkOpen();
      floors.set(tag, page[0]?.id ?? BEGINNING);
      const reached = page[0] ? ageOf(page[0], now) : Infinity;
      if (reached < FIRST_LOOK.back)
        gaps.push({ from: iso(now - FIRST_LOOK.back), to: iso(now - reached), reason: TOO_BUSY });
      // A quiet tag's one page can span weeks, in which a busy tag beside it would seem to have had no posts.
      return yield statuses.filter((status) => feed.tags.length === 1 || !(ageOf(status, now) > FIRST_LOOK.back));
    }
  }

  const inLanguage = ({ language }: Post): boolean =>
    !feed.language || (languageCode(language) ?? languageCode(feed.language)) === languageCode(feed.language);

  async function check(): Promise<void> {
    if ((await client.page(feed.tags[0] ?? '', {})).length === 0) await client.checkOpen();
  }

  return { name: 'mastodon', topic: feed.topic, account: digest(feed.server, feed.token), read, check };
}

const ageOf = ({ created_at }: Status, now: number): number => now - Date.parse(String(created_at));
