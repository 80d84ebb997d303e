import { InputError } from '../domain/problem.ts';
import { rankName, toPlain } from './columns/names.ts';
import { isDirectMessage } from './direct-messages.ts';
import { LISTS, parseExactly, type Value } from './json-values.ts';
import { checkWidth, MAX_COLUMNS } from './limits.ts';
import { toEntries } from './rows.ts';
import { type Entry, type FileOptions, type Row, toFaultyEntry } from './types.ts';
import { toXEntry } from './x-objects.ts';

/** If this many records cannot be read, and none can, the file is no JSON. */
const MAX_UNREADABLE = 100;

const MAX_PATH_DEPTH = 8;

/** These hold the records only in an object that has no text, as a post may have them too. */
const INNER_LISTS = [
  ...LISTS,
  'children',
  'comments',
  'reviews',
  'messages',
  'entry',
  'entries',
  'hits',
];

type JsonObject = Record<string, unknown>;

const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Reads JSON as a table whose columns are paths, such as `record.text`. */
export function readJson(values: AsyncIterable<Value>, options: FileOptions): AsyncIterable<Entry> {
  const paths: string[] = [];
  const places = new Map<string, number>();
  const mayBeFromX = options.textColumn === undefined && !options.labelled;

  function flatten(object: object, cells: string[], prefix = '', depth = 0): string[] {
    // Of a list, the first item stands for all.
    const members = Object.entries(Array.isArray(object) ? object.slice(0, 1) : object);
    for (const [key, value] of members) {
      const path = prefix + key;
      if (typeof value === 'object' && value !== null) {
        if (depth < MAX_PATH_DEPTH) flatten(value, cells, `${path}.`, depth + 1);
        continue;
      }
      // Objects that are keyed by ids bring new paths without end.
      if (!places.has(path) && (depth === 0 || paths.length < MAX_COLUMNS / 2)) {
        places.set(path, paths.length);
        checkWidth(paths.push(path));
      }
      const at = places.get(path);
      if (at !== undefined) cells[at] = String(value ?? '');
    }
    return cells;
  }

  function* listRecords(value: unknown, line: number, list?: string): Iterable<Row | Entry> {
    if (value === undefined) return yield toFaultyEntry(line, 'It is not valid JSON.');
    if (typeof value === 'string') return yield { line, text: value };
    if (Array.isArray(value))
      return yield toFaultyEntry(line, 'It is a list, where an object or a text should be.');
    if (!isObject(value)) return yield toFaultyEntry(line, 'It is neither an object nor a text.');

    if (isDirectMessage(value)) return yield toFaultyEntry(line, 'It is a direct message.');

    const fromX = mayBeFromX ? findXEntry(value, list) : undefined;
    if (fromX) return yield { ...fromX, line };
    const inner = list === undefined ? findList(value, options) : undefined;
    if (inner) for (const item of inner.items) yield* listRecords(item, line, inner.key);
    // A page of a search that found nothing has only its `meta`.
    else if (
      !('meta' in value && Object.keys(value).every((key) => /^(meta|errors|__twarc)$/.test(key)))
    )
      yield { line, cells: flatten(value, []) };
  }

  async function* readRecords(): AsyncIterable<Row | Entry> {
    /** Held back until a record can be read. */
    let unreadable: Entry[] | undefined = [];
    for await (const { text, line, list } of values) {
      const value = parseExactly(text.endsWith(',') ? text.slice(0, -1) : text);
      for (const record of listRecords(value, line, list)) {
        if (unreadable && 'fault' in record) {
          if (unreadable.push(record) >= MAX_UNREADABLE) throw notJson(unreadable);
          continue;
        }
        if (unreadable) yield* unreadable;
        unreadable = undefined;
        yield record;
      }
    }
    if (unreadable?.length) throw notJson(unreadable);
  }
  return toEntries(readRecords(), paths, options, 'json');
}

/** A stream, or a browser extension, saves each post under `data`. */
const findXEntry = (object: JsonObject, list?: string): ReturnType<typeof toXEntry> =>
  toXEntry(object, list) ?? (isObject(object.data) ? toXEntry(object.data, 'data') : undefined);

/** The records that an object only wraps, if it does. */
function findList(
  object: JsonObject,
  options: FileOptions,
): { key: string; items: unknown[] } | undefined {
  const isText = (key: string): boolean =>
    key === options.textColumn || rankName('text', toPlain(key)) !== undefined;
  const texts = Object.keys(object).filter((key) => typeof object[key] === 'string' && isText(key));
  // In a reply, `message` or `body` is about the list beside it.
  if (texts.some((key) => /text|content/i.test(key))) return undefined;
  const isPost = texts.length > 0 || 'id' in object;
  for (const key of isPost ? LISTS : INNER_LISTS) {
    const items = object[key];
    if (Array.isArray(items) && (LISTS.includes(key) || isObject(items[0]))) return { key, items };
    const deeper = isObject(items) && !isPost ? findList(items, options) : undefined;
    if (deeper) return deeper;
  }
  return undefined;
}

const notJson = ([first]: Entry[]): Error =>
  new InputError(
    `no record can be read. Line ${first?.line}: ${first?.fault} If this is no JSON file, give --input.`,
  );
