import { excerpt, InputError, quoteNames } from '../domain/problem.ts';
import { decodeEntities } from '../sources/twitter/post.ts';
import { type Entry, type FileOptions, MAX_COLUMNS } from './types.ts';

/** Each column's usual names, best first. Two of one rank leave the choice to the user. */
const NAMES = {
  text: [
    'fulltext',
    'text tweet tweettext tweetcontent content rawcontent posttext',
    'body message comment review post sentence sentimenttext',
  ],
  id: ['idstr', 'tweetid statusid postid', 'id'],
  date: [
    'createdat tweetcreated tweetcreatedat',
    'date datetime timestamp created createddate tweetdate postdate postedat published publishedat',
    'time',
  ],
  time: ['time'],
  language: ['lang', 'language', 'tweetlang', 'tweetlanguage'],
  authorId: ['authorid', 'userid', 'screenname', 'username', 'author', 'user'],
  url: ['tweeturl', 'permalink', 'tweetpermalink', 'url', 'link'],
  retweet: ['isretweet'],
  label: [
    'label labels truelabel gold goldlabel sentiment sentimentlabel airlinesentiment polarity stars rating starrating',
    'class target score',
  ],
};
type Field = keyof typeof NAMES;

/** Where each field is in a row. */
export type Columns = Partial<Record<Field, number>>;

/** Given to a flag, says that the file has no such column. */
export const NO_COLUMN = 'none';

const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

const RANKS = Object.entries(NAMES).map(
  ([field, ranks]) => [field as Field, ranks.map((rank) => rank.split(' '))] as const,
);

function flagged(field: Field, options: FileOptions): string | undefined {
  const { textColumn: text, idColumn: id, dateColumn: date, languageColumn: language } = options;
  const label = options.labelColumn;
  return ({ text, id, date, language, label } as Partial<Record<Field, string>>)[field];
}

function candidates(
  header: readonly string[],
  options: FileOptions,
): (readonly [Field, number[]])[] {
  const plainNames = header.map(plain);
  const where = (names: string[], among = plainNames): number[] =>
    among.flatMap((name, at) => (names.includes(name) ? at : []));
  const wanted = RANKS.filter(([field]) => field !== 'label' || options.labelled);
  return wanted.map(([field, ranks]) => {
    const named = flagged(field, options);
    const found =
      named === undefined
        ? ranks.map((rank) => where(rank))
        : [where([named], [...header]), where([plain(named)])];
    return [field, found.find((places) => places.length > 0) ?? []];
  });
}

/** How many of a row's cells name a column that is known. None count unless the text is among them. */
export function scoreHeader(row: readonly string[], options: FileOptions): number {
  const known = candidates(row, options).filter(([, places]) => places.length > 0);
  return known[0]?.[0] === 'text' ? known.length : 0;
}

/** With `lenient`, as for JSON, whose records may each leave keys out, a column that is named need not be there. */
export function findColumns(
  header: readonly string[],
  options: FileOptions,
  lenient = false,
): Columns {
  checkWidth(header.length);
  const columns: Columns = {};
  for (const [field, places] of candidates(header, options)) {
    const named = flagged(field, options);
    const isRequired = field === 'text' || field === 'label';
    const matters =
      isRequired || named !== undefined || (!options.textsOnly && ['id', 'date'].includes(field));
    const missing =
      places.length === 0 && (isRequired || (named ?? NO_COLUMN) !== NO_COLUMN) && !lenient;
    if (missing || (places.length > 1 && matters))
      throw unclearColumnError(field, header, places.length, options);
    if (places.length === 1) columns[field] = places[0];
  }
  // Dating its rows today instead would go unnoticed, and mending that would cost a second scoring.
  const hint = header.find((name) =>
    /(^|[^a-z])(date|day|created|timestamp)([^a-z]|$)/i.test(
      name.replace(/(?<=[a-z])(?=[A-Z])/g, ' '),
    ),
  );
  if (
    hint &&
    columns.date === undefined &&
    !options.textsOnly &&
    options.dateColumn === undefined
  ) {
    throw new InputError(
      `is ${JSON.stringify(excerpt(hint))} the posts' date? If so, name it with --date-column. If not, give --date-column ${NO_COLUMN}.`,
    );
  }
  return columns;
}

function checkWidth(columns: number): void {
  if (columns <= MAX_COLUMNS) return;
  throw new InputError(
    `it has more than ${MAX_COLUMNS.toLocaleString('en')} columns. Keep only those of the posts.`,
  );
}

export function unclearColumnError(
  field: Field,
  header: readonly string[],
  matches: number,
  options: FileOptions,
): InputError {
  const named = flagged(field, options);
  const wanted = named === undefined ? `like a ${field}` : JSON.stringify(named);
  const what =
    matches > 1 ? `more than one column could be the ${field}` : `no column is named ${wanted}`;
  const orText = field === 'text' ? ', or give --input text if each line is a post' : '';
  const cure = options.cure ?? `Name one with --${field}-column${orText}.`;
  return new InputError(`${what}. The columns found are ${quoteNames(header)}. ${cure}`);
}

export function toEntry(
  line: number,
  cells: readonly (string | undefined)[],
  columns: Columns,
): Entry {
  const cell = (field: Field): string | undefined => {
    const value = cells[columns[field] ?? -1]?.trim();
    return value && !/^(null|none|nan|n\/?a|\\N)$/i.test(value) ? value : undefined;
  };
  // Most files of posts were made from X's replies, escapes and all.
  const text = decodeEntities(cells[columns.text ?? -1] ?? '');
  const date = cell('date');
  const time = cell('time');
  return {
    line,
    text,
    id: cell('id'),
    date: date && time && !date.includes(':') && time.includes(':') ? `${date} ${time}` : date,
    language: cell('language'),
    authorId: cell('authorId'),
    url: cell('url'),
    label: cell('label'),
    retweet: /^(true|1|yes)$/i.test(cell('retweet') ?? ''),
  };
}
