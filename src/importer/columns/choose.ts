import { excerpt, InputError, quoteNames } from '../../domain/problem.ts';
import type { FileOptions } from '../types.ts';
import { findLinkedId, readIdTime } from '../x-times.ts';
import { agree, type Column, keepBest, measureShare, measureVariety } from './column.ts';
import { findDateColumns, findDoubtfulDate, tellSameTimes } from './date.ts';
import { ASIDE_WORDS, type ColumnName, type Field, rankName, toPlain, toWords } from './names.ts';
import { findTextColumns } from './text.ts';

/** The column that each field is read from. */
export type Choice = Partial<Record<Field, Column>> & { text: Column };

export class MissingColumnError extends InputError {}

/** Given to a flag, says that the file has no such column. */
const NO_COLUMN = 'none';

/** Titles that a program wrote. */
export const FILLER_TITLE = /^comment$/i;

export function getFlag(field: Field, options: FileOptions): string | undefined {
  const { textColumn: text, idColumn: id, dateColumn: date, languageColumn: language } = options;
  const label = options.labelColumn;
  return ({ text, id, date, language, label } as Partial<Record<Field, string>>)[field];
}

/** The columns that a flag means: by name or path, else by number, else by a path's last step. */
export function findFlagged<T extends ColumnName>(columns: readonly T[], flag: string): T[] {
  const plain = toPlain(flag);
  const readings = [
    columns.filter(({ name }) => name === flag),
    columns.filter((column) => plain !== '' && toPlain(column.name) === plain),
    /^[1-9]\d*$/.test(flag)
      ? columns.slice(Number(flag) - 1, Number(flag))
      : columns.filter(({ leaf }) => plain !== '' && leaf === plain),
  ];
  return readings.find((found) => found.length > 0) ?? [];
}

/** Chooses by the flags, then by the columns' names and content. Asks only when two really fit. */
export function chooseColumns(columns: readonly Column[], options: FileOptions): Choice {
  function choose(field: Field, find: () => Column[]): Column | undefined {
    const flag = getFlag(field, options);
    const found = flag === undefined ? find() : findFlagged(columns, flag);
    const isNeeded = field === 'text' || field === 'label' || (flag ?? NO_COLUMN) !== NO_COLUMN;
    if (found.length === 0 && isNeeded) throw toMissingError(field, columns, options);
    if (found.length <= 1 || agree(found) || (field === 'date' && tellSameTimes(found)))
      return found[0];
    const matters = isNeeded || (!options.textsOnly && (field === 'id' || field === 'date'));
    if (matters) throw toUnclearError(field, found, options);
    return undefined;
  }

  const text = choose('text', () => findTextColumns(columns)) as Column;
  const others = columns.filter((column) => column !== text);
  // In nested records, what lies on another branch describes something else, such as a quoted post.
  const near = others.filter(({ parent }) => text.parent.startsWith(parent));
  const findNamed = (field: Field, among = others): Column[] =>
    keepBest(among, (column) => rankNear(field, column, text));
  const chooseNamed = (field: Field, among = others): Column | undefined =>
    choose(field, () => findNamed(field, among));

  const ownBranches = others.filter(({ parent }) => !ASIDE_WORDS.test(toWords(parent)));
  const isId = (column: Column): boolean => measureTextsPerId(column, text) < 2;
  const findIds = (): Column[] => {
    const usual = others.filter((column) => rankNear('id', column, text) !== undefined);
    const mostExact = keepBest(usual.filter(isId), (column) =>
      column.values.length > 0 ? measureTextsPerId(column, text) : undefined,
    );
    const named = findNamed('id', mostExact);
    return named.length > 0 ? named : near.filter(holdsUnnamedIds).filter(isId).slice(0, 1);
  };
  const findDates = (): Column[] => {
    const beside = near.filter(({ parent }) => parent === text.parent);
    const found = [beside, near, ownBranches].map(findDateColumns);
    return found.find((some) => some.length > 0) ?? [];
  };
  const choice: Choice = {
    text,
    title: options.textColumn === undefined ? chooseNamed('title', near.filter(varies)) : undefined,
    id: choose('id', findIds),
    date: options.textsOnly ? undefined : choose('date', findDates),
    time: chooseNamed('time'),
    zone: chooseNamed('zone'),
    language: chooseNamed('language'),
    authorId: chooseNamed('authorId'),
    url: chooseNamed('url') ?? near.filter(holdsLinksToX).find(isId),
    label: options.labelled ? chooseNamed('label') : undefined,
  };
  if (!choice.date && !options.textsOnly && options.dateColumn === undefined)
    checkUndated(choice, ownBranches, options);
  return choice;
}

/** Lower is better: the nearer to the text, and then the more usual the name. */
export function rankNear(field: Field, column: ColumnName, text: ColumnName): number | undefined {
  const whole = rankName(field, column.plain);
  if (whole !== undefined) return 10 * text.parent.length + whole;
  const rank = text.parent.startsWith(column.parent) ? rankName(field, column.leaf) : undefined;
  return rank === undefined ? undefined : 10 * (text.parent.length - column.parent.length) + rank;
}

/** An `id` may be the product's or the thread's, which many texts share. */
function measureTextsPerId({ cells }: Column, text: Column): number {
  const ids = new Set<string>();
  const posts = new Set<string>();
  for (const [row, id] of cells.entries()) {
    if (id === undefined || /e\+\d+$/i.test(id)) continue;
    ids.add(id);
    posts.add(`${id} ${text.cells[row]}`);
  }
  return ids.size === 0 ? 1 : posts.size / ids.size;
}

/** In a file without a header, only X's ids can be told from other numbers. */
const holdsUnnamedIds = (column: Column): boolean =>
  /^\d+$/.test(column.name) && measureShare(column, (id) => readIdTime(id) !== undefined) === 1;

const holdsLinksToX = (column: Column): boolean =>
  !ASIDE_WORDS.test(column.words) &&
  measureShare(column, (link) => findLinkedId(link) !== undefined) > 0.5;

/** A `title` that many rows share is the product's or the thread's. */
const varies = ({ values }: Column): boolean =>
  measureVariety(values.filter((title) => !FILLER_TITLE.test(title))) > 0.8;

function checkUndated({ url }: Choice, columns: readonly Column[], options: FileOptions): void {
  if (url && holdsLinksToX(url)) return;
  const doubtful = findDoubtfulDate(columns);
  if (!doubtful) return;
  const cure = `If so, name it with --date-column. If not, give --date-column ${NO_COLUMN}.`;
  throw new InputError(`is ${showExample(doubtful)} the posts' date? ${options.cure ?? cure}`);
}

const showExample = ({ name, values: [value = ''] }: Column): string =>
  `${JSON.stringify(excerpt(name))} (such as ${JSON.stringify(excerpt(value, 40))})`;

const advise = (field: Field, options: FileOptions): string =>
  options.cure ?? `Name one with --${field}-column, or give its number.`;

function toMissingError(field: Field, all: readonly Column[], options: FileOptions): InputError {
  const flag = getFlag(field, options);
  const wanted = flag === undefined ? `like a ${field}` : JSON.stringify(flag);
  const names = quoteNames(all.map(({ name }) => name));
  // For a table, that advice would store whole rows as posts.
  const mayBeText = field === 'text' && all.length === 1 && !options.cure;
  const orText = mayBeText ? ' If each line is a post, give --input text.' : '';
  return new MissingColumnError(
    `no column is named ${wanted}. The columns found are ${names}. ${advise(field, options)}${orText}`,
  );
}

function toUnclearError(field: Field, rivals: Column[], options: FileOptions): InputError {
  const shown = rivals.slice(0, 5).map(showExample).join(', ');
  return new InputError(
    `more than one column could be the ${field}: ${shown}. ${advise(field, options)}`,
  );
}
