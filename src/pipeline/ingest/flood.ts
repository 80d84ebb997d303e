// Keeps a very common keyword from flooding the store. Past a day's limit, posts are counted, and a sample is stored.
import type { Page, VolumeChange } from '../../domain/ports/source.ts';
import type { Intake } from '../../domain/ports/store.ts';
import type { Post } from '../../domain/post.ts';
import { SLOT } from '../../domain/rollup.ts';
import { groupBy } from '../../util/iterate.ts';
import { createRandom } from '../../util/random.ts';
import { DAY, earlierTime, floorTo, iso, laterTime, type Span, toDay } from '../../util/time.ts';

/** For one topic, source and UTC day. */
export const WHOLE_POSTS_A_DAY = 30_000;

/** After those, about so many of each five minutes are stored, and never over twice that. */
const SAMPLE_A_SLOT = 40;

// Enough for a source that goes back over a week, and for posts that come late.
const DAYS_KEPT = 9;
const SLOTS_KEPT = 48;

/** Chooses which of a page's posts to store. The intake is saved with the cursor, so a repeated page gives the same. */
export function limitFlood(
  page: Page,
  before: Intake = { days: {}, slots: [] },
): { page: Page; intake: Intake } {
  const days = { ...before.days };
  const slots = new Map(before.slots.map((slot) => [slot.start, slot]));
  const posts: Post[] = [];
  const volumes: VolumeChange[] = [];

  const findSlot = ({ createdAt }: Post): string => iso(floorTo(SLOT, Date.parse(createdAt)));
  for (const [start, arrived] of groupBy(page.posts, findSlot)) {
    const day = toDay(start);
    const counted = days[day] ?? 0;
    days[day] = counted + arrived.length;
    // Counting such a slot afresh would replace its true count with that of a few late posts.
    if (!slots.has(start) && isWithin(before.forgotten, start)) {
      for (const post of arrived) posts.push(post);
      continue;
    }

    const earlier = slots.get(start) ?? { seen: 0, stored: 0 };
    const seen = earlier.seen + arrived.length;
    const previous = slots.get(iso(Date.parse(start) - SLOT))?.seen ?? 0;
    const whole = Math.max(0, WHOLE_POSTS_A_DAY - counted);
    const chance = SAMPLE_A_SLOT / Math.max(seen, previous);
    const sampled = arrived
      .slice(whole)
      .filter(({ id }) => createRandom(id).next() < chance)
      .slice(0, Math.max(0, 2 * SAMPLE_A_SLOT - earlier.stored));
    const chosen = [...arrived.slice(0, whole), ...sampled];
    const stored = earlier.stored + chosen.length;

    for (const post of chosen) posts.push(post);
    if (stored < seen) volumes.push({ start, volume: { posts: seen } });
    slots.delete(start);
    slots.set(start, { start, seen, stored });
  }

  // The newest slots stay too, or a burst of backdated posts would push them out.
  const starts = [...slots.keys()];
  const newest = starts.toSorted().slice(-SLOTS_KEPT);
  const dropped = new Set(starts.slice(0, -SLOTS_KEPT).filter((start) => !newest.includes(start)));
  const intake = {
    days: Object.fromEntries(Object.entries(days).sort().slice(-DAYS_KEPT)),
    slots: [...slots.values()].filter(({ start }) => !dropped.has(start)),
    forgotten: [...dropped].reduce(widen, before.forgotten),
  };
  return { page: { ...page, posts, ...(volumes.length > 0 && { volumes }) }, intake };
}

const isWithin = (span: Span | undefined, time: string): boolean =>
  span !== undefined && span.from <= time && time < span.to;

function widen(span: Span | undefined, slot: string): Span {
  const end = iso(Date.parse(slot) + SLOT);
  return { from: earlierTime(span?.from ?? slot, slot), to: laterTime(span?.to ?? end, end) };
}

/** Whether today or yesterday passed the limit. */
export const isFlooded = ({ days }: Intake, now: number): boolean =>
  [now, now - DAY].some((time) => (days[toDay(iso(time))] ?? 0) > WHOLE_POSTS_A_DAY);
