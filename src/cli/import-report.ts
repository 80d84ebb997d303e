import type { Post } from '../domain/post.ts';
import { excerpt, InputError } from '../domain/problem.ts';
import { formatLines } from '../output/lines.ts';
import { sanitizeForTerminal } from '../output/terminal.ts';
import type { ImportReport, ImportRow } from '../pipeline/ingest/import.ts';
import { formatNumber, pluralize } from '../util/wording.ts';
import { colorize, print } from './print.ts';

type Skipped = ImportReport['skipped'];

const POSTS_SHOWN = 5;
const CHARACTERS_SHOWN = 500;

const countSkipped = (skipped: Skipped): number =>
  [...skipped.values()].reduce((sum, lines) => sum + lines.length, 0);

const describeSkipped = (skipped: Skipped): string[] =>
  [...skipped].map(([reason, lines]) => `  ${formatLines(lines)}: ${reason}\n`);

export function describeImport({
  read,
  stored,
  unscored,
  alreadyThere,
  skipped,
}: ImportReport): string[] {
  const without = unscored > 0 ? ` (${formatNumber(unscored)} unscored)` : '';
  return [
    `${pluralize(read, 'row')} read: ${formatNumber(stored)} stored${without}, ${formatNumber(alreadyThere)} already there, ${formatNumber(countSkipped(skipped))} skipped.\n`,
    ...describeSkipped(skipped),
  ];
}

/** Fails if every row was skipped, with the commonest reason. */
export function checkAnyPosts(posts: number, skipped: Skipped): void {
  const [commonest] = [...skipped].sort(([, a], [, b]) => b.length - a.length);
  if (posts > 0 || !commonest) return;
  const [reason, [line]] = commonest;
  throw new InputError(`Every row was skipped. Line ${line}: ${reason}`);
}

/** Shows the first posts as they would be stored, and what would be skipped. */
export async function preview(rows: AsyncIterable<ImportRow>): Promise<void> {
  const shown: string[] = [];
  const skipped: Skipped = new Map();
  let posts = 0;
  for await (const row of rows) {
    if ('skip' in row) skipped.get(row.skip)?.push(row.line) ?? skipped.set(row.skip, [row.line]);
    else if (++posts <= POSTS_SHOWN) shown.push(describePost(row.post));
  }
  const read = posts + countSkipped(skipped);
  await print([
    ...shown,
    `\n${pluralize(read, 'row')} read: ${pluralize(posts, 'post')}, ${formatNumber(read - posts)} skipped. Nothing was stored.\n`,
    ...describeSkipped(skipped),
  ]);
  checkAnyPosts(posts, skipped);
}

function describePost({ createdAt, source, id, language, authorId, text }: Post): string {
  const facts = [createdAt, source, id, language, authorId && `by ${authorId}`].filter(Boolean);
  const heading = colorize('dim', sanitizeForTerminal(facts.join('  ')));
  return `\n${heading}\n  ${sanitizeForTerminal(excerpt(text, CHARACTERS_SHOWN))}\n`;
}
