// Timelines are in the order of their ids. A post that another server delivers gets an id from when it arrives, however
// old its `created_at`. A post that the server fetches gets one from when it was written, and so appears among older ids.
import { compareIds } from '../../domain/post.ts';
import { DAY } from '../../util/time.ts';

/** Below every id. */
export const BEGINNING = '0';

const SEQUENCE_BITS = 16n;
const FIRST_MASTODON_RELEASE = Date.UTC(2016, 0);

/** The time in one of Mastodon's own ids. Other software with the same API has ids that tell none. */
export function parseIdTime(id: string, now: number): number | undefined {
  if (!/^\d{1,20}$/.test(id)) return undefined;
  const time = Number(BigInt(id) >> SEQUENCE_BITS);
  return time >= FIRST_MASTODON_RELEASE && time <= now + DAY ? time : undefined;
}

export const makeIdAt = (time: number): string => String(BigInt(time) << SEQUENCE_BITS);

export const isAfter = (id: string, other: string): boolean => compareIds(id, other) > 0;

export const pickLater = (id: string, other: string): string => (isAfter(id, other) ? id : other);
