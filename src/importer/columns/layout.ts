import { chooseCleaning, removeGuard } from '../escapes.ts';
import { createReleasedReader } from '../released-keys.ts';
import { type Entry, type FileOptions, type Row, toFaultyEntry } from '../types.ts';
import { isZone } from '../zones.ts';
import { chooseColumns, FILLER_TITLE, getFlag, rankNear } from './choose.ts';
import { agree, type Column, joinDateAndTime, readCell, toColumn } from './column.ts';
import { FIELDS, type Field, RETWEET_MARKS, SIGNATURES } from './names.ts';

/** What stands where a text was, or would be. */
const NO_TEXT = /^\s*(\[removed\]|\[deleted\]|NA|NaN|nan|NULL|\\N)?\s*$/;

/**
 * Learns from a file's first rows how to read all of them.
 * JSON has no header, so `names` grows as its records bring new keys.
 */
export function learnLayout(
  names: readonly string[],
  sample: readonly Row[],
  options: FileOptions,
  format: 'table' | 'json',
): (row: Row) => Entry {
  const columns = names.map((name, at) => toColumn(name, at, sample));
  const isExport = SIGNATURES.export.every((name) => names.includes(name));
  const isTwarc = format === 'table' && names.some((name) => SIGNATURES.twarc.test(name));
  const isReddit = columns.some(({ leaf }) => SIGNATURES.reddit.test(leaf));
  const choice = chooseColumns(columns, options);
  const cleaning = chooseCleaning(choice.text.values, { isExport, isTwarc, format });
  const namedZone = findZoneInName(choice.date);
  const namesXIds = /^(tweetid|idstr)$/.test(choice.id?.leaf ?? '');
  const readReleased = createReleasedReader(columns, choice, options);
  options.onLayout?.({
    columns: FIELDS.flatMap((field) => {
      const column = choice[field];
      return column && (field !== 'time' || column !== choice.date) ? [[field, column.name]] : [];
    }),
    isTextGuessed:
      options.textColumn === undefined && rankNear('text', choice.text, choice.text) === undefined,
    undone: cleaning.undone,
  });

  /** Where each field may be. The first place that a row fills counts. */
  const places = new Map(FIELDS.map((field) => [field, choice[field] ? [choice[field].at] : []]));
  const retweetMarks: { at: number; value: RegExp }[] = [];
  function noteColumn(column: Column): void {
    for (const [name, value] of RETWEET_MARKS)
      if (name.test(column.plain)) retweetMarks.push({ at: column.at, value });
    for (const field of FIELDS) {
      const chosen = choice[field];
      const isNew = column.at >= columns.length;
      const standsIn = chosen ? column !== chosen && agree([chosen, column]) : isNew;
      const isWanted = format === 'json' || field === 'text';
      const isNamedSo = rankNear(field, column, choice.text) !== undefined;
      if (isWanted && isNamedSo && getFlag(field, options) === undefined && (isNew || standsIn))
        places.get(field)?.push(column.at);
    }
  }
  columns.forEach(noteColumn);
  let noted = columns.length;

  return ({ line, cells }) => {
    for (; noted < names.length; noted++) noteColumn(toColumn(names[noted] ?? '', noted, []));
    if (format === 'table' && cells.length <= (choice.date?.at ?? -1))
      return toFaultyEntry(
        line,
        'It ends before its date. A text with a line break in it needs quotes.',
      );
    const getRaw = (field: Field): string | undefined =>
      cells[places.get(field)?.find((at) => cells[at]) ?? -1];
    const get = (field: Field): string | undefined => readCell(getRaw(field));
    const getNamed = (name: string): string | undefined => cells[names.indexOf(name)] || undefined;

    const isRetweet = retweetMarks.some(({ at, value }) => value.test(cells[at]?.trim() ?? ''));
    if (format === 'json' && !places.get('text')?.some((at) => at in cells) && !get('title'))
      return toFaultyEntry(line, isRetweet ? 'It only shares another post.' : 'It has no text.');

    const body = cleaning.clean(getRaw('text') ?? '');
    const title = isExport ? undefined : get('title');
    const entry: Entry = {
      line,
      text: title ? addTitle(cleaning.clean(title), body, isReddit) : body,
      id: get('id'),
      date: joinDateAndTime(get('date'), get('time')),
      zone: namedZone ?? get('zone'),
      language: get('language'),
      authorId: get('authorId'),
      url: get('url'),
      label: get('label'),
      retweet: isRetweet,
      hasXId: namesXIds,
      listReleased: () => readReleased(cells),
    };
    if (isExport) {
      const getExact = (name: string): string | undefined => {
        const cell = getNamed(name);
        return cell && format === 'table' ? removeGuard(cell) : cell;
      };
      const [topic, source, version] = ['topic', 'source', 'version'].map(getExact);
      entry.exported = { topic, source, version };
      entry.authorId = getExact('authorId');
      entry.url = getExact('url');
      if (options.idColumn === undefined) entry.id = getExact('postId');
    } else if (isTwarc && /^\d{1,19}$/.test(entry.id ?? '')) {
      entry.version = entry.id;
      entry.id = /\b\d{1,19}\b/.exec(getNamed('edit_history_tweet_ids') ?? '')?.[0] ?? entry.id;
    }
    return entry;
  };
}

/** On Reddit the title is the start of the post. Elsewhere it stands in for a missing text. */
function addTitle(title: string, body: string, isReddit: boolean): string {
  if (FILLER_TITLE.test(title)) return body;
  if (NO_TEXT.test(body)) return title;
  return isReddit && !body.startsWith(title) ? `${title}\n\n${body}` : body;
}

/** As in `created_utc` or `Date (Europe/London)`. */
function findZoneInName(column?: Column): string | undefined {
  const bracketed = /\(([^()]+)\)/.exec(column?.name ?? '')?.[1];
  if (bracketed && isZone(bracketed)) return bracketed;
  return /\b(utc|gmt)\s*$/.test(column?.words ?? '') ? 'UTC' : undefined;
}
