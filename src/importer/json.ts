import { InputError } from '../domain/problem.ts';
import { type Columns, findColumns, NO_COLUMN, toEntry, unclearColumnError } from './columns.ts';
import { LISTS, parseExactly, type Value } from './json-values.ts';
import { type Entry, type FileOptions, toFaultyEntry } from './types.ts';
import { toXEntry } from './x-objects.ts';

/** If this many records have no text, and none has one, the text has a name of its own. */
const MAX_TEXTLESS = 100;

export async function* readJson(
  values: AsyncIterable<Value>,
  options: FileOptions,
): AsyncIterable<Entry> {
  let shape: { keys: string[]; joined: string; columns: Columns } | undefined;
  let dated = false;
  /** Held back until a text is found. */
  let textless: Entry[] | undefined = [];

  function* listEntries(value: unknown, line: number, list?: string): Iterable<Entry> {
    if (value === undefined) return yield toFaultyEntry(line, 'It is not valid JSON.');
    if (typeof value === 'string') return yield { line, text: value };
    if (typeof value !== 'object' || value === null)
      return yield toFaultyEntry(line, 'It is neither an object nor a text.');
    if (Array.isArray(value))
      return yield toFaultyEntry(line, 'It is a list, where an object or a text should be.');

    const mayBeFromX = options.textColumn === undefined && !options.labelled;
    const fromX = mayBeFromX ? toXEntry(value, list) : undefined;
    if (fromX) return yield { ...fromX, line };

    const record = value as Record<string, unknown>;
    const keys = Object.keys(record).filter(
      (key) => typeof record[key] !== 'object' || record[key] === null,
    );
    if (shape?.joined !== keys.join())
      shape = { keys, joined: keys.join(), columns: findColumns(keys, options, true) };
    dated ||= shape.columns.date !== undefined;
    // In a reply, `message` or `body` is about the list beside it.
    const wraps =
      list === undefined &&
      LISTS.some((key) => Array.isArray(record[key])) &&
      !keys.some((key) => /text|content/i.test(key));
    if (shape.columns.text !== undefined && !wraps) {
      return yield toEntry(
        line,
        keys.map((key) => record[key]?.toString()),
        shape.columns,
      );
    }

    const inner =
      list === undefined &&
      LISTS.find((key) => typeof record[key] === 'object' && record[key] !== null);
    if (inner) for (const item of [record[inner]].flat()) yield* listEntries(item, line, inner);
    // A page of a search that found nothing has only its `meta`.
    else if (!('meta' in record)) yield toFaultyEntry(line, 'It has no text.');
  }

  const noText = (): Error => unclearColumnError('text', shape?.keys ?? [], 0, options);
  for await (const { text, line, list } of values) {
    for (const entry of listEntries(
      parseExactly(text.endsWith(',') ? text.slice(0, -1) : text),
      line,
      list,
    )) {
      if (textless && entry.fault) {
        if (textless.push(entry) >= MAX_TEXTLESS) throw shape ? noText() : notJson(textless);
        continue;
      }
      yield* [...(textless ?? []), entry];
      textless = undefined;
    }
  }
  if (textless?.length) throw shape ? noText() : notJson(textless);
  if (shape && !dated && (options.dateColumn ?? NO_COLUMN) !== NO_COLUMN)
    throw unclearColumnError('date', shape.keys, 0, options);
}

const notJson = ([first]: Entry[]): Error =>
  new InputError(
    `no record can be read. Line ${first?.line}: ${first?.fault} If this is no JSON file, give --input.`,
  );
