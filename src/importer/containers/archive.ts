import { posix } from 'node:path';
import { InputError, quoteNames } from '../../domain/problem.ts';
import type { Entry } from '../types.ts';
import { readMembers } from './members.ts';
import type { Member, Reading } from './types.ts';
import { findPostParts, readXArchive } from './x-archive.ts';

const MASTODON_POSTS = /(^|\/)outbox\.json$/i;

/** The first of these that fits any of a zip's files decides which are looked at. */
const LIKELY_POSTS = [
  MASTODON_POSTS,
  /\.(csv|tsv|tab|jsonl?|ndjson|xls[xm]?)(\.gz)?$/i,
  /\.(txt|gz|zip)$/i,
];
const ABOUT_THE_DATA = /^(read_?me|licen[cs]e|datapackage|(dataset-)?metadata|manifest)\b/i;

/** Parts of an archive whose posts are missing: X's scripts, and Mastodon's other lists. */
const NEVER_READ = /(^|\/)(data\/[^/]+\.js|(actor|likes|bookmarks)\.json)$/i;

export function readFolder(members: Member[], reading: Reading): AsyncIterable<Entry> {
  if (findPostParts(members).length > 0) return readXArchive(members, reading);
  const outboxes = members.filter(({ name }) => MASTODON_POSTS.test(name));
  if (outboxes.length === 1) return readMembers(outboxes, reading);
  throw new InputError('this is a folder, with no tweets.js or outbox.json. Name a file in it.');
}

export async function* readZip(members: Member[], reading: Reading): AsyncIterable<Entry> {
  const has = (wanted: string): boolean => members.some(({ name }) => name === wanted);
  if (has('[Content_Types].xml') || has('xl/workbook.xml')) {
    const { readWorkbook } = await import('./xlsx/workbook.ts');
    yield* readWorkbook(members, reading);
  } else if (has('mimetype') && has('content.xml')) {
    throw new InputError('this is an OpenDocument file. Save it as .xlsx or CSV.');
  } else if (findPostParts(members).length > 0) {
    yield* readXArchive(members, reading);
  } else {
    yield* readMembers([chooseMember(members)], reading);
  }
}

function chooseMember(members: Member[]): Member {
  const files = members.filter(
    ({ name }) => !ABOUT_THE_DATA.test(posix.basename(name)) && !NEVER_READ.test(name),
  );
  const likely = LIKELY_POSTS.map((pattern) => files.filter(({ name }) => pattern.test(name)));
  const candidates = likely.find((found) => found.length > 0) ?? files;
  const [only, rival] = candidates;
  if (!only) throw new InputError('it holds no file of posts.');
  if (!rival) return only;
  const names = quoteNames(candidates.map(({ name }) => name));
  throw new InputError(`it holds several files: ${names}. Unpack it, and name one.`);
}
