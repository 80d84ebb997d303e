import type { Page } from '../../../domain/ports/source.ts';
import { SLOT } from '../../../domain/rollup.ts';
import { ceilTo, MINUTE } from '../../../util/time.ts';
import type { CountRefusal } from '../cursor.ts';
import { getIdTime, idAt, minId } from '../ids.ts';
import type { Poll } from '../poll.ts';
import { contains, type IdRange, type Times } from '../range.ts';
import type { SearchPage } from '../reply.ts';
import { createMinutes, listMinutes, listMinutesIn, type Minutes, toVolumes } from './minutes.ts';
import { earnCredit, spreadRuns } from './plan.ts';
import { observe } from './rates.ts';
import { readRun, whileBudgetLasts } from './read-skipped.ts';
import { carryCredit, type Means } from './sample.ts';
import { listSlots, listUnread, skipUnread } from './skipped.ts';

/** Posts that share a moment must not pass for an endless rate. */
const MIN_DURATION = 100;

/** Samples `span` when X will not count it. How close together a run's ids lie gives the volume of the time before it. */
export async function* sampleUncounted(
  poll: Poll,
  span: Times,
  means: Means,
  refusal: CountRefusal,
): AsyncIterable<Page> {
  const top = idAt(span.to);
  const unread = listMinutesIn(fillMinutes(span, 1 / MINUTE), listUnread(poll.cursor, top));
  const credit = carryCredit(poll) + earnCredit(unread, means);
  const runs = spreadRuns(unread, credit, SLOT);
  const roughFrom = Math.min(refusal.roughFrom ?? Infinity, span.from);
  // This is saved with the first run's posts. If X is down, nothing passes for counted.
  poll.cursor = { ...skipUnread(poll.cursor, top), credit, refusal: { ...refusal, roughFrom } };

  for (const [index, run] of runs.entries()) {
    const start = runs[index + 1]?.time ?? unread[0]?.from ?? run.time;
    let isMeasured = false;
    const pages = readRun(poll, run, 'sample', (update, found, range) => {
      if (isMeasured) return update;
      isMeasured = true;
      const rate = measureRate(found, range);
      // A run speaks for all the time before it, until the next one knows better. It lies
      // earlier than planned where the posts are read already, and says nothing of those.
      const end = getIdTime(range.to);
      const before = { from: span.from, to: Math.min(span.to, ceilTo(SLOT, end)) };
      const duration = end - start;
      // A slot that is read whole needs no guess, and no later count would correct one.
      const slots = listSlots(update.cursor.skipped ?? [], before);
      const guesses = toVolumes(fillMinutes(before, rate), slots);
      const rates = observe(update.cursor.rates, rate * duration, duration);
      const volumes = [...guesses, ...(update.volumes ?? [])];
      return { ...update, cursor: { ...update.cursor, rates }, volumes };
    });
    // With no run at all the time would stay unread, and that is a problem.
    if (index === 0) yield* pages;
    else if (!(yield* whileBudgetLasts(pages))) return;
  }
}

/** `rate` is in posts a millisecond. */
function fillMinutes(span: Times, rate: number): Minutes {
  const minutes = createMinutes(span);
  const posts = listMinutes(minutes, span).map(({ from, to }) => rate * (to - from));
  return { ...minutes, posts, rough: true };
}

function measureRate(found: SearchPage, range: IdRange): number {
  const ids = found.ids.filter((id) => contains(range, id));
  // A full page ends on a post, and counting that one would overstate the rate.
  const [posts, bottom] = found.nextToken
    ? [ids.length - 1, ids.reduce(minId)]
    : [ids.length, range.from];
  return posts / Math.max(MIN_DURATION, getIdTime(range.to) - getIdTime(bottom));
}
