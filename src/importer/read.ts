import { extname } from 'node:path';
import { peek, splitLines } from './chunks.ts';
import { checkListHoldsPosts, dropAssignment, findListName } from './containers/x-script.ts';
import { nameCountColumns } from './count-columns.ts';
import { decode } from './decode.ts';
import { findHeader, firstRow } from './header.ts';
import { readJson } from './json.ts';
import { parseExactly, splitJsonRecords } from './json-values.ts';
import { readTable } from './table.ts';
import type { Entry, FileOptions, InputFormat } from './types.ts';

/** Streams a plain file's records, whatever its format and encoding. What is wrong with the whole file is an `InputError`. */
export async function* readEntries(
  bytes: AsyncIterable<Buffer>,
  name: string,
  given: FileOptions,
): AsyncIterable<Entry> {
  const { head: chunks, all } = await peek(decode(bytes, given.encoding));
  const head = chunks.join('');
  const options = given.counts ? nameCountColumns(head, given) : given;
  const list = findListName(head);
  if (list) checkListHoldsPosts(list);
  const format = options.input ?? detectFormat(head, extname(name).toLowerCase(), options);
  if (format === 'text') yield* splitLines(all);
  else if (format === 'jsonl') yield* readJson(splitLines(all), options);
  else if (format === 'json')
    yield* readJson(splitJsonRecords(list ? dropAssignment(all) : all), options);
  else {
    const header = findHeader(head, options);
    if (header) yield* readTable(all, header, options);
  }
}

function detectFormat(head: string, extension: string, options: FileOptions): InputFormat {
  const start = head.trimStart();
  if (findListName(head)) return 'json';
  // By lines where it can be, so that one broken line costs only itself.
  if (start.startsWith('{') && parseExactly(start.split('\n', 1).join('')) && start.includes('}\n'))
    return 'jsonl';
  if (/^\.(jsonl|ndjson)$/.test(extension) && !/^(\[|\{\s*\n)/.test(start)) return 'jsonl';
  if (
    /^\.(json|jsonl|ndjson|js)$/.test(extension) ||
    /^(\[\s*(\{|"|\]\s*$)|\{\s*"[^"\n]*"\s*:)/.test(start)
  )
    return 'json';
  return /^\.(csv|tsv|tab)$/.test(extension) || options.textColumn || looksLikeTable(head, options)
    ? 'csv'
    : 'text';
}

/** Excel saves "Unicode Text" as .txt, and a pipe has no name. But "Nice, tweet, thanks" is no header. */
function looksLikeTable(head: string, options: FileOptions): boolean {
  const header = findHeader(head, options);
  if (!header?.score) return false;
  if (header.score > 1) return true;
  if (header.line > 1) return false;
  const next = firstRow(head.slice(head.indexOf('\n') + 1), {
    ...header.dialect,
    relax_quotes: true,
    to: 1,
  });
  return header.cells.length === 1
    ? /^(full_)?text$/i.test(header.cells.join())
    : next?.length === header.cells.length;
}
