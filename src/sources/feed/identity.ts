// Tells which of a feed's items are new, and fixes the id and time that each is stored under.
import type { FeedMemory } from '../../domain/ports/store.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { groupBy } from '../../util/iterate.ts';
import { type Item, MAX_ITEMS } from './items.ts';

export interface Arrival {
  id: string;
  time: number;
  item: Item;
}

/** So many fit in a table's row. */
export const MAX_REMEMBERED = 2 * MAX_ITEMS;

const KEY_LENGTH = 16;
const VARIANT_LENGTH = 8;

/** An id has two parts: what the item goes by, and what tells it from others that go by the same. */
export function identifyItem(address: string, { guid, link, title, body }: Item): string {
  const key = fingerprint(address, guid ?? link ?? fingerprint(title, body));
  const variant = guid ? fingerprint(link, title || body) : fingerprint(title, body);
  return key.slice(0, KEY_LENGTH) + variant.slice(0, VARIANT_LENGTH);
}

const getKey = (id: string): string => id.slice(0, KEY_LENGTH);

/** The items that are still to be stored, and the memory to save before they are. */
export function findArrivals(
  address: string,
  items: Item[],
  before: FeedMemory | undefined,
  now: number,
): { arrivals: Arrival[]; memory: FeedMemory; overlaps: boolean } {
  const times = new Map(before?.times);
  const pending = new Set(before?.pending.map((index) => before.times[index]?.[0]));
  const listed = new Map(items.map((item) => [identifyItem(address, item), item]));
  const knownByKey = groupBy([...times.keys()], getKey);
  const listedByKey = groupBy([...listed.keys()], getKey);

  const arrivals: Arrival[] = [];
  for (const [ownId, item] of listed) {
    const namesakes = knownByKey.get(getKey(ownId)) ?? [];
    // Where one item alone has ever gone by this key, a change is an edit.
    const isSole = namesakes.length === 1 && listedByKey.get(getKey(ownId))?.length === 1;
    const id = (isSole && namesakes[0]) || ownId;
    if (!times.has(id)) pending.add(id);
    const time = times.get(id) ?? Math.min(item.time ?? now, now);
    // To the end, so that what has been unlisted longest is forgotten first.
    times.delete(id);
    times.set(id, time);
    if (pending.has(id)) arrivals.push({ id, time, item });
  }

  const kept = [...times].slice(-MAX_REMEMBERED);
  const keptPending = kept.flatMap(([id], index) => (pending.has(id) ? index : []));
  return {
    arrivals,
    memory: { times: kept, pending: keptPending },
    overlaps: arrivals.length < listed.size,
  };
}

/** The memory once these arrivals are safe. */
export function markStored({ times, pending }: FeedMemory, arrivals: Arrival[]): FeedMemory {
  const stored = new Set<string | undefined>(arrivals.map(({ id }) => id));
  return { times, pending: pending.filter((index) => !stored.has(times[index]?.[0])) };
}
