// The keys that the first release gave to a file's rows. They are looked up so that importing such a file again
// does not double it. This describes what is in users' tables, so it must not follow the reader as that improves.
import type { Post } from '../domain/post.ts';
import { normalizeText } from '../pipeline/ingest/import.ts';
import { decodeEntities } from '../sources/twitter/post.ts';
import { iso } from '../util/time.ts';
import type { Choice } from './columns/choose.ts';
import { type Column, joinDateAndTime, readCell } from './columns/column.ts';
import { parseDate } from './dates.ts';
import { makeUpId, readId } from './ids.ts';
import type { DateOrder, Entry, FileOptions, Row } from './types.ts';
import { findLinkedId } from './x-times.ts';

const TEXTS = [
  /^fulltext$/,
  /^(text|tweet|tweettext|tweetcontent|content|rawcontent|posttext)$/,
  /^(body|message|comment|review|post|sentence|sentimenttext)$/,
];
const IDS = [/^idstr$/, /^(tweetid|statusid|postid)$/, /^id$/];
const AUTHORS = [/^authorid$/, /^userid$/, /^screenname$/, /^username$/, /^author$/, /^user$/];
const DATES =
  /^(createdat|tweetcreated(at)?|date(time)?|time(stamp)?|created(date)?|tweetdate|postdate|postedat|published(at)?)$/;
const OFFERED_AS_DATE = /\b(date|day|created|timestamp)\b/;

type Reading = ReturnType<NonNullable<Entry['listReleased']>>[number];

/** The flags of that import are not known, so there is a reading for each that was likely. */
export function createReleasedReader(
  columns: readonly Column[],
  choice: Choice,
  options: FileOptions,
): (cells: Row['cells']) => Reading[] {
  const visible = columns.filter(({ parent }) => parent === '' || parent === choice.text.parent);
  const findBest = (ranks: RegExp[]): Column[] =>
    ranks
      .map((rank) => visible.filter(({ leaf }) => rank.test(leaf)))
      .find((found) => found.length > 0) ?? [];
  const [namedText, rival] = findBest(TEXTS);
  const text = namedText && !rival && !options.textColumn ? namedText : choice.text;
  const [author] = findBest(AUTHORS);
  const time = visible.find(({ leaf }) => leaf === 'time');
  const ids = new Set([findBest(IDS)[0], choice.id]);
  const namedDates = visible.filter(({ leaf }) => DATES.test(leaf));
  const dates = new Set([...namedDates, choice.date]);
  const offered = visible.find(({ words }) => OFFERED_AS_DATE.test(words));
  if (namedDates.length === 0) dates.add(undefined).add(offered);

  return (cells) => {
    const get = (column?: Column): string | undefined => column && readCell(cells[column.at]);
    const readings: Reading[] = [];
    for (const id of ids)
      for (const date of dates)
        readings.push({
          text: decodeEntities(cells[text.at] ?? ''),
          id: get(id),
          date: joinDateAndTime(get(date), get(time)),
          authorId: get(author),
        });
    return readings;
  };
}

/** What that release may have stored in place of `post`. `undated` is the date that it gave to the file's undated rows. */
export function listFormerPosts(
  entry: Entry,
  post: Post,
  order: DateOrder,
  undated: string | undefined,
): Post[] {
  const former: Post[] = [];
  for (const reading of entry.listReleased?.() ?? []) {
    const { date, text } = reading;
    for (const createdAt of date === undefined ? [undated] : listReleasedDates(date, order)) {
      if (!createdAt || !text.trim()) continue;
      if (createdAt === post.createdAt && isReadAlike(reading, entry, post)) continue;
      const id = readId(reading.id) ?? makeUpId(reading, createdAt);
      former.push({ topic: post.topic, source: 'import', id, createdAt, text });
    }
  }
  return former;
}

/** Whether the id and the text are those of today, which spares most rows a look-up. */
function isReadAlike({ text, id, authorId }: Reading, entry: Entry, post: Post): boolean {
  if (post.source !== 'import' || id !== entry.id) return false;
  if (text !== post.text && normalizeText(text) !== normalizeText(post.text)) return false;
  return readId(id) !== undefined || (authorId === entry.authorId && !findLinkedId(entry.url));
}

function listReleasedDates(date: string, order: DateOrder): string[] {
  const time = parseDate(date, order);
  if (time !== undefined) return [iso(time)];
  // It put any year below 70 in this century, and so took the version 8.16.0 for a day in 2000.
  const padded = date
    .replace(/(?<=^\d+\.\d+\.)\d$/, '200$&')
    .replace(/(?<=^|[/.])00(?=\d\d\b)/, '20');
  if (padded === date) return [];
  const times = [parseDate(padded, 'dmy'), parseDate(padded, 'mdy')];
  return times.filter((one) => one !== undefined).map(iso);
}
