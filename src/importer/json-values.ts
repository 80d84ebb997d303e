import { InputError } from '../domain/problem.ts';
import { tryParseJson } from '../util/json.ts';
import { MAX_RECORD, recordTooLongError } from './limits.ts';

const MAX_DEPTH = 100;

/** The keys under which an object may hold a list of records. */
export const LISTS = [
  'data',
  'posts',
  'tweets',
  'statuses',
  'results',
  'records',
  'items',
  'rows',
  'texts',
  'orderedItems',
  'feed',
];
const OPENS_LIST = new RegExp(`"(${LISTS.join('|')})"\\s*:\\s*$`);
const HAS_TEXT = /"(full_?text|text|content)"\s*:/i;

export interface Value {
  line: number;
  text: string;
  /** The key of the list that it was in. */
  list?: string;
}

/** Cuts a stream of JSON into its records, unparsed: the items of its outermost lists, or else its outermost values. */
export async function* splitJsonRecords(chunks: AsyncIterable<string>): AsyncIterable<Value> {
  let line = 1;
  let depth = 0;
  let inString = false;
  let escaped = false;
  /** The depth at which records start, or -1 in what follows an object's list. */
  let level = 0;
  let list: string | undefined;
  let open: Value | undefined;

  for await (const chunk of chunks) {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk.charAt(at);
      if (character === '\n') line++;
      if (inString) {
        if (character === '\n')
          throw new InputError(`a string in line ${line - 1} is never closed.`);
        inString = escaped || character !== '"';
        escaped = !escaped && character === '\\';
        continue;
      }

      const closes = character === '}' || character === ']';
      const separates = closes || character === ',' || character <= ' ';
      if (open && depth === level && (separates || character === '{')) {
        yield { ...open, text: open.text + chunk.slice(start, at) };
        open = undefined;
      }
      if (character === '[' && depth === 0) {
        level = 1;
        list = undefined;
      } else if (character === '[' && depth === 1 && level === 0 && open) {
        const before = open.text + chunk.slice(start, at);
        list = HAS_TEXT.test(before) ? undefined : OPENS_LIST.exec(before.slice(-100))?.[1];
        if (list) {
          level = 2;
          open = undefined;
        }
      } else if (!open && depth === level && !separates && character !== ';') {
        open = { line, text: '', list };
        start = at;
      }

      if (character === '"') inString = true;
      else if (character === '{' || character === '[') depth++;
      else if (closes && --depth < level) level = -1;
      if (depth === 0 && level === -1) {
        level = 0;
        list = undefined;
      }
      if (depth < 0) throw new InputError(`line ${line} closes a bracket that was never opened.`);
      if (depth > MAX_DEPTH)
        throw new InputError(`line ${line} is nested more than ${MAX_DEPTH} deep.`);
    }
    if (open) open.text += chunk.slice(start);
    if (open && open.text.length > MAX_RECORD) throw recordTooLongError(open.line);
  }
  if (depth > 0 || inString)
    throw new InputError(`the JSON breaks off at line ${line}. The file may be cut short.`);
  if (open) yield open;
}

/** Gives nothing for what is not JSON. An integer too long for a double becomes a string, with every digit. */
export function parseExactly(json: string): unknown {
  const exact = /[:,[]\s*\d{16}/.test(json)
    ? json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
        /^\d{16,}$/.test(token) ? `"${token}"` : token,
      )
    : json;
  return tryParseJson(exact);
}
