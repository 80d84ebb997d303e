import { MAX_TEXT_LENGTH, type Post, STORED_TOPIC_NAME } from '../domain/post.ts';
import type { ImportRow } from '../pipeline/ingest/import.ts';
import { SOURCE_NAMES } from '../sources/registry.ts';
import { buildPostUrl } from '../sources/twitter/post.ts';
import { DAY, iso } from '../util/time.ts';
import { formatNumber } from '../util/wording.ts';
import { makeUpId, readId } from './ids.ts';
import { listFormerPosts } from './released-keys.ts';
import type { Survey } from './survey.ts';
import { readEntryTime } from './times.ts';
import type { Entry } from './types.ts';
import { findLinkedId } from './x-times.ts';

export interface ImportRules extends Pick<Survey, 'dateOrder' | 'repeats' | 'exportedTopics'> {
  /** Without one, the rows of an export keep their own. */
  topic?: string;
  timezone?: string;
  retweets?: boolean;
  /** The date for the file's undated posts. */
  undated: string;
  /** The date that an earlier import gave to rows in which it found none. */
  formerlyUndated?: string;
}

/** Turns a file's records into posts that are the same posts at every import. */
export async function* toImportRows(
  entries: AsyncIterable<Entry>,
  rules: ImportRules,
): AsyncIterable<ImportRow> {
  const copies = new Map<string, number>();

  /** Rows that merely say the same are numbered, and so stay apart. */
  function numberCopy(entry: Entry, createdAt: string): string {
    const id = makeUpId(entry, createdAt);
    if (!rules.repeats.mayRepeat(entry)) return id;
    const copy = (copies.get(id) ?? 0) + 1;
    copies.set(id, copy);
    return copy === 1 ? id : `${id}-${copy}`;
  }

  for await (const entry of entries) {
    const { line, text, language, version } = entry;
    const { time, fault } = readEntryTime(entry, rules.dateOrder, rules.timezone);
    const topic = rules.topic ?? entry.exported?.topic ?? '';
    const skip = findSkipReason(entry, topic, time, rules) ?? fault;
    if (skip) {
      yield { line, skip };
      continue;
    }
    const createdAt = time === undefined ? rules.undated : iso(time);
    const storedKey = readStoredKey(entry);
    const id = readId(entry.id) ?? findLinkedId(entry.url) ?? numberCopy(entry, createdAt);
    const post: Post = {
      topic,
      source: version ? 'twitter' : 'import',
      id,
      createdAt,
      text,
      language,
      url: version ? buildPostUrl(id) : entry.url?.slice(0, 2048),
      authorId: entry.authorId?.slice(0, 256),
      version,
      ...storedKey,
    };
    const formerly = listFormerPosts(entry, post, rules.dateOrder, rules.formerlyUndated);
    yield { line, post, isExact: storedKey !== undefined, formerly };
  }
}

/** What an export says that its post was stored under, unless a spreadsheet has spoilt that. */
function readStoredKey({
  exported,
  id,
}: Entry): Pick<Post, 'source' | 'id' | 'version'> | undefined {
  if (!exported?.source || !SOURCE_NAMES.includes(exported.source)) return undefined;
  if (!id || !readId(id)) return undefined;
  return { source: exported.source, id, version: exported.version };
}

function findSkipReason(
  { fault, text, retweet, version, exported }: Entry,
  topic: string,
  time: number | undefined,
  rules: ImportRules,
): string | undefined {
  if (fault) return fault;
  const isRetweet = retweet || (!version && !exported && /^RT @\w+:/.test(text));
  if (isRetweet && !rules.retweets && text.trim())
    return 'It is a retweet. Give --retweets to keep those.';
  if (!text.trim() && !exported)
    return isRetweet ? 'It only shares another post.' : 'It has no text.';
  if (text.length > MAX_TEXT_LENGTH)
    return `Its text is over ${formatNumber(MAX_TEXT_LENGTH)} characters.`;
  if (!STORED_TOPIC_NAME.test(topic)) return 'It has no topic. Give --topic.';
  if (exported && exported.topic !== topic && rules.exportedTopics.has(topic))
    return 'It belongs to another topic. Leave out --topic to store each under its own.';
  if (time !== undefined && time > Date.now() + 366 * DAY) return 'Its date is over a year ahead.';
  return undefined;
}
