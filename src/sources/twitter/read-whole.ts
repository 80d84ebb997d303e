import type { Page } from '../../domain/ports/source.ts';
import { ProblemError } from '../../domain/problem.ts';
import { SECOND } from '../../util/time.ts';
import { advance, type CursorUpdate, nextRange } from './cursor.ts';
import { getIdTime, idAt, maxId, minId } from './ids.ts';
import { INDEXING_DELAY, type Poll, readPage, toServed } from './poll.ts';
import { EMPTY_PAGES } from './problems.ts';
import { contains, type IdRange } from './range.ts';
import type { SearchPage } from './reply.ts';
import { observe } from './sampling/rates.ts';

const CLOCK_SLACK = 10 * SECOND;

/** Reads every post, newest first: what is new since the last poll, and then what is owed. Returns false if `isTooMuch` stopped it. */
export async function* readWhole(
  poll: Poll,
  isTooMuch?: (range: IdRange) => Promise<boolean>,
): AsyncGenerator<Page, boolean> {
  let passedOver = false;
  while (!poll.stop.aborted) {
    const range = nextRange(poll.cursor, poll.ceiling);
    if (!range) break;
    if (await isTooMuch?.(range)) return false;
    const purpose = range.to <= poll.newFrom ? 'owed' : 'new';
    const hasAdvanced = yield* readPage(poll, { range, purpose }, (found) =>
      record(poll, range, found),
    );
    if (hasAdvanced) continue;
    // One stubborn range must not keep older ones waiting until they expire.
    poll.ceiling = range.from;
    passedOver = true;
  }
  if (passedOver && !poll.stop.aborted) throw new ProblemError(EMPTY_PAGES);
  return true;
}

function record(poll: Poll, range: IdRange, found: SearchPage): CursorUpdate | undefined {
  const searched = clipToIndexed(poll, range, found);
  const update = advance(poll.cursor, searched, toServed(found));
  if (!update || range.to <= poll.observedTo) return update;

  const ids = found.ids.filter((id) => contains(searched, id));
  const bottom = found.nextToken ? ids.reduce(minId) : searched.from;
  const rates = observe(poll.cursor.rates, ids.length, getIdTime(searched.to) - getIdTime(bottom));
  return { ...update, cursor: { ...update.cursor, rates } };
}

/** A clock that runs fast asks for posts not yet written, and the cursor must not pass those. */
function clipToIndexed(poll: Poll, range: IdRange, { sentAt }: SearchPage): IdRange {
  const isNew = range.to > poll.cursor.bound;
  if (!isNew || !sentAt) return range;
  const isIndexed = range.to <= idAt(sentAt - INDEXING_DELAY + CLOCK_SLACK);
  if (isIndexed) return range;
  poll.ceiling = maxId(range.from, idAt(sentAt - INDEXING_DELAY));
  return { ...range, to: poll.ceiling };
}
