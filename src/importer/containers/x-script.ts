import { excerpt, InputError } from '../../domain/problem.ts';

const ASSIGNMENT = /^\s*window\.YTD\.(\w+)[\w.]*\s*=/;

/** Each file of an X archive is a script that assigns one list. Gives that list's name, such as `tweets`. */
export const findListName = (head: string): string | undefined => ASSIGNMENT.exec(head)?.[1];

export function checkListHoldsPosts(list: string): void {
  if (/^(community_|twitter_circle_)?tweets?$/.test(list)) return;
  const what = list.startsWith('note_tweet')
    ? 'this holds only the texts of long posts, which are read along with tweets.js'
    : `this part of an X archive (${excerpt(list)}) is never read`;
  throw new InputError(`${what}. Name tweets.js, or the archive's folder or zip.`);
}

/** Drops the JavaScript before the list. */
export async function* dropAssignment(chunks: AsyncIterable<string>): AsyncIterable<string> {
  let found = false;
  for await (const chunk of chunks) {
    yield found ? chunk : chunk.replace(/^[^[]*/, (before) => before.replace(/./g, ''));
    found ||= chunk.includes('[');
  }
}
