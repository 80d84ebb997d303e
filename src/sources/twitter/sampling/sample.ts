import type { Page } from '../../../domain/ports/source.ts';
import { SLOT } from '../../../domain/rollup.ts';
import { createRandom } from '../../../util/random.ts';
import { MINUTE } from '../../../util/time.ts';
import { PAGE_SIZE } from '../client.ts';
import { getIdTime, idAt } from '../ids.ts';
import { applyUpdate, type Poll } from '../poll.ts';
import { listMinutes, listMinutesIn, type Minutes, observeAll, toVolumes } from './minutes.ts';
import { earnCredit, findJump, type Run, sizeJumpLook, spreadRuns } from './plan.ts';
import { readRun, whileBudgetLasts } from './read-skipped.ts';
import { listSlots, listUnread, skipUnread } from './skipped.ts';

/** How a topic stands with its budget. */
export interface Means {
  /** Its posts a day. */
  share: number;
  /** What is left of today's budget, against what an even pace would have left. */
  thrift: number;
}

/** What the regular sample did not spend is kept up to two pages, so that it is never spent in one place. */
export const carryCredit = ({ cursor }: Poll): number =>
  Math.min(cursor.credit ?? PAGE_SIZE.min, 2 * PAGE_SIZE.min);

/** Records the counts of all that is unread, and reads a sample of it. `look` asks for so many of the newest posts. */
export async function* sample(
  poll: Poll,
  minutes: Minutes,
  means: Means,
  look = 0,
): AsyncIterable<Page> {
  const { refusal, ...before } = poll.cursor;
  const top = idAt(minutes.to);
  const unread = listMinutesIn(minutes, listUnread(before, top));
  const unobserved = unread.filter(({ to }) => to > getIdTime(poll.observedTo));
  const credit = carryCredit(poll) + earnCredit(unread, { ...means, rates: before.rates });
  const cursor = {
    ...skipUnread(before, top),
    credit,
    rates: observeAll(before.rates, unobserved),
  };
  // A count of none is worth storing only in place of a guess.
  const volumes = toVolumes(minutes, listSlots(cursor.skipped ?? [], minutes)).filter(
    ({ volume }) => volume || refusal,
  );
  yield applyUpdate(poll, { cursor, gaps: [], volumes });

  const jump = findJump(unread, before.rates);
  const closer =
    jump.length > 0
      ? { stretches: jump, posts: Math.max(look, sizeJumpLook(jump, means.share, before.rates)) }
      : {
          stretches: listMinutes(minutes, { from: minutes.to - SLOT, to: minutes.to }),
          posts: look,
        };
  if (closer.posts > credit) {
    const runs = spreadRuns(closer.stretches, closer.posts, MINUTE);
    if (yield* whileBudgetLasts(readRuns(poll, runs, 'look'))) return;
  }

  const random = createRandom(`${poll.topic} ${minutes.to}`);
  const runs = spreadRuns(unread, credit, SLOT, random);
  // In no order, so that a poll which is cut short still leaves an even spread.
  const shuffled = runs
    .map((run) => ({ ...run, turn: random.next() }))
    .sort((a, b) => a.turn - b.turn);
  yield* whileBudgetLasts(readRuns(poll, shuffled, 'sample'));
}

async function* readRuns(
  poll: Poll,
  runs: readonly Run[],
  purpose: 'sample' | 'look',
): AsyncIterable<Page> {
  for (const run of runs) yield* readRun(poll, run, purpose);
}
