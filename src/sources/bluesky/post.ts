import { MAX_TEXT_LENGTH, type Post } from '../../domain/post.ts';
import { HOUR, iso, isStorableTime } from '../../util/time.ts';
import type { PostView } from './api.ts';
import { parseUri } from './events.ts';
import { readClaimedTime, readLanguages, readText } from './record.ts';

const MAX_BACKDATING = HOUR;

/** A post that the stream carried, and that has yet to be looked up. */
export interface Sighting {
  uri: string;
  time: number;
  version?: string;
  /** Never saved: a post that had to wait takes its record from the lookup. */
  record?: unknown;
}

export function toPost(topic: string, sighting: Sighting, view: PostView): Post | undefined {
  const { uri, version, record = view.record } = sighting;
  const address = parseUri(uri);
  const text = readText(record).slice(0, MAX_TEXT_LENGTH).toWellFormed();
  if (!address || !text.trim()) return undefined;
  const [language, ...otherLanguages] = new Set(readLanguages(record));
  return {
    topic,
    source: 'bluesky',
    id: uri,
    createdAt: iso(chooseTime(readClaimedTime(record), view, sighting)),
    text,
    language: otherLanguages.length === 0 ? language : undefined,
    url: `https://bsky.app/profile/${address.did}/post/${address.rkey}`,
    authorId: address.did,
    version,
  };
}

/** The author's time, if the index bears it out. Unlike the stream's time, both are the same on every host. */
function chooseTime(claimed: number, { indexedAt }: PostView, { time }: Sighting): number {
  const parsed = Date.parse(indexedAt);
  const indexed = isStorableTime(parsed - MAX_BACKDATING) ? parsed : time;
  return claimed <= indexed && claimed >= indexed - MAX_BACKDATING ? claimed : indexed;
}
