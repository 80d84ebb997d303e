import type { Page } from '../../../domain/ports/source.ts';
import { isOutOfBudget, type Purpose } from '../allowance.ts';
import { PAGE_SIZE } from '../client.ts';
import type { CursorUpdate } from '../cursor.ts';
import { idAt, maxId } from '../ids.ts';
import { type Poll, readPage, toServed } from '../poll.ts';
import type { IdRange } from '../range.ts';
import type { SearchPage } from '../reply.ts';
import type { Run } from './plan.ts';
import { findSkippedBelow, recordRead } from './skipped.ts';

/** Adds to what a page of a run changes. */
export type Amend = (update: CursorUpdate, found: SearchPage, range: IdRange) => CursorUpdate;

/** Reads one run of skipped posts. It ends early where it meets posts that were read before. */
export async function* readRun(
  poll: Poll,
  run: Run,
  purpose: Purpose,
  amend?: Amend,
): AsyncIterable<Page> {
  let most = run.size;
  while (most >= PAGE_SIZE.min) {
    const range = findSkippedBelow(poll.cursor, idAt(run.time));
    if (!range) return;
    const hasAdvanced = yield* readPage(poll, { range, purpose, most }, (found) => {
      most = found.nextToken ? most - found.objects.length : 0;
      const update = recordRead(poll.cursor, range, toServed(found));
      if (!update) return undefined;
      const left = (poll.cursor.credit ?? 0) - found.objects.length;
      // A closer look stands in for the next regular run, and for no more than that.
      const credit = purpose === 'look' ? Math.max(0, left) : left;
      const debited = { ...update, cursor: { ...update.cursor, credit } };
      return amend?.(debited, found, range) ?? debited;
    });
    if (!hasAdvanced) return;
  }
}

/** Reads what was skipped, newest first, for as long as the budget has posts to spare. */
export async function* backfill(poll: Poll, purpose: Purpose, oldest = 0n): AsyncIterable<Page> {
  let position = poll.cursor.bound;
  while (!poll.stop.aborted) {
    const below = findSkippedBelow(poll.cursor, position);
    if (!below || below.to <= oldest) return;
    const range = { from: maxId(below.from, oldest), to: below.to };
    const hasAdvanced = yield* readPage(poll, { range, purpose }, (found) =>
      recordRead(poll.cursor, range, toServed(found)),
    );
    if (!hasAdvanced) position = range.from;
  }
}

/** Yields pages until the budget runs out, and returns whether it lasted. */
export async function* whileBudgetLasts(pages: AsyncIterable<Page>): AsyncGenerator<Page, boolean> {
  try {
    yield* pages;
    return true;
  } catch (error) {
    if (isOutOfBudget(error)) return false;
    throw error;
  }
}
