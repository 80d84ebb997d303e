import { posix } from 'node:path';
import { InputError, quoteNames } from '../../domain/problem.ts';
import type { Entry } from '../types.ts';
import { LongPosts } from './long-posts.ts';
import { readMembers } from './members.ts';
import type { Member, Reading } from './types.ts';

// These alone are opened, so direct messages, likes and deleted posts never are.
const POSTS = /(?:^|\/)tweets?(?:-part(\d+))?\.js$/i;
const NOTES = /(?:^|\/)note-tweets?(?:-part\d+)?\.js$/i;

const getPartNumber = ({ name }: Member): number => Number(POSTS.exec(name)?.[1] ?? 0);

/** The files of an X archive that hold its posts, in order. */
export function findPostParts(members: Member[]): Member[] {
  const parts = members.filter(({ name }) => POSTS.test(name));
  return parts.sort((a, b) => getPartNumber(a) - getPartNumber(b));
}

export function readXArchive(members: Member[], reading: Reading): AsyncIterable<Entry> {
  const parts = findPostParts(members);
  const folders = [...new Set(parts.map(({ name }) => posix.dirname(name)))];
  if (folders.length > 1)
    throw new InputError(
      `it holds several archives: ${quoteNames(folders)}. Unpack it, and name one.`,
    );
  return completeLongPosts(readMembers(parts, reading), members);
}

/** Gives posts that the archive cut short their whole text, from the notes among `members`. */
export async function* completeLongPosts(
  entries: AsyncIterable<Entry>,
  members: Member[],
): AsyncIterable<Entry> {
  const longPosts = new LongPosts();
  try {
    for (const member of members) if (NOTES.test(member.name)) await longPosts.load(member);
    for await (const entry of entries) yield { ...entry, text: longPosts.findWholeText(entry) };
  } finally {
    longPosts.close();
  }
}
