import { MAX_TEXT_LENGTH } from '../domain/post.ts';
import { type ImportRow, normalizeText } from '../pipeline/ingest/import.ts';
import { getIdTime } from '../sources/twitter/ids.ts';
import { buildPostUrl } from '../sources/twitter/post.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { DAY, iso, SECOND } from '../util/time.ts';
import { parseDate } from './dates.ts';
import type { DateOrder, Entry } from './types.ts';

export interface ImportRules {
  topic: string;
  dateOrder: DateOrder;
  retweets?: boolean;
  /** The date for the file's undated posts. */
  undated: string;
}

/** Turns a file's records into posts that are the same posts at every import. */
export async function* toImportRows(
  entries: AsyncIterable<Entry>,
  rules: ImportRules,
): AsyncIterable<ImportRow> {
  const { topic } = rules;
  const copies = new Map<string, number>();

  /** Rows that merely say the same are numbered, and so stay apart. */
  function madeUpId({ text, authorId }: Entry, createdAt: string): string {
    const content = fingerprint(createdAt, authorId, normalizeText(text)).slice(0, 20);
    const copy = (copies.get(content) ?? 0) + 1;
    copies.set(content, copy);
    return copy === 1 ? content : `${content}-${copy}`;
  }

  for await (const entry of entries) {
    const { line, text, language, version } = entry;
    const time = readEntryTime(entry, rules.dateOrder);
    const skip = findSkipReason(entry, time, rules);
    if (skip) {
      yield { line, skip };
      continue;
    }
    const createdAt = time === undefined ? rules.undated : iso(time);
    const id = usableId(entry.id) ?? madeUpId(entry, createdAt);
    const url = version ? buildPostUrl(id) : entry.url?.slice(0, 2048);
    const authorId = entry.authorId?.slice(0, 256);
    yield {
      line,
      post: {
        topic,
        source: version ? 'twitter' : 'import',
        id,
        createdAt,
        text,
        language,
        url,
        authorId,
        version,
      },
    };
  }
}

function findSkipReason(
  { fault, text, retweet, version, date }: Entry,
  time: number | undefined,
  rules: ImportRules,
): string | undefined {
  if (fault) return fault;
  if (!text.trim()) return 'It has no text.';
  if (text.length > MAX_TEXT_LENGTH)
    return `Its text is over ${MAX_TEXT_LENGTH.toLocaleString('en')} characters.`;
  if ((retweet || (!version && /^RT @\w+:/.test(text))) && !rules.retweets)
    return 'It is a retweet. Give --retweets to keep those.';
  if (time !== undefined && time > Date.now() + 366 * DAY) return 'Its date is over a year ahead.';
  return date && time === undefined
    ? 'Its date cannot be read. Write it like 2026-12-21 10:30, or give --date-column.'
    : undefined;
}

/** X's own posts are dated by their ids, as polled ones are, so that a post that comes both ways is stored once. */
function readEntryTime({ id = '', version, date }: Entry, order: DateOrder): number | undefined {
  const stated = date === undefined ? undefined : parseDate(date, order);
  if (!version) return stated;
  // Ids from before November 2010 hold no time.
  const idTellsTime =
    stated === undefined
      ? version.length >= 15
      : Math.abs(getIdTime(BigInt(version)) - stated) < 2 * SECOND;
  return idTellsTime ? getIdTime(BigInt(id)) : stated;
}

/** Without a spreadsheet's marks for text. One that it rounded, such as 5.70306E+17, stands for many posts. */
function usableId(cell = ''): string | undefined {
  const id = cell.replace(/^'|^="(.*)"$/, '$1').replace(/^(\d+)\.0+$/, '$1');
  if (!id || /^\d([.,]\d+)?e\+\d+$|^\d[.,]\d+e\d+$/i.test(id)) return undefined;
  return id.length > 200 ? fingerprint(id) : id;
}
