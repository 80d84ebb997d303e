// Chooses, at each poll, between reading a topic whole and sampling it.
import type { Suspicion } from '../../../domain/alert.ts';
import type { Page } from '../../../domain/ports/source.ts';
import { SLOT } from '../../../domain/rollup.ts';
import { ceilTo, DAY, floorTo, HOUR, iso, SECOND } from '../../../util/time.ts';
import { type Allowance, isOutOfBudget } from '../allowance.ts';
import { PAGE_SIZE } from '../client.ts';
import type { CountRefusal } from '../cursor.ts';
import { getIdTime, idAt } from '../ids.ts';
import { applyUpdate, INDEXING_DELAY, type Poll } from '../poll.ts';
import { type IdRange, type Times, toTimes, toUnread } from '../range.ts';
import { readWhole } from '../read-whole.ts';
import { type Count, isRefusal } from './counter.ts';
import {
  listMinutesIn,
  type Minutes,
  measureRates,
  sumPosts,
  sumTime,
  toVolumes,
} from './minutes.ts';
import { isCountDue } from './plan.ts';
import { fits } from './rates.ts';
import { backfill, whileBudgetLasts } from './read-skipped.ts';
import { sample } from './sample.ts';
import { sampleUncounted } from './sample-uncounted.ts';
import { listSlots, listUnread } from './skipped.ts';

export interface Sampler {
  allowance: Allowance;
  count: Count;
  /** The whole budget, and this topic's part of it, in posts a day. */
  daily: number;
  share: number;
  /** The oldest id that is worth knowing of. */
  horizon: bigint;
  isFirstPoll: boolean;
  loadSuspicion(): Promise<Suspicion | undefined>;
  /** Throws if the last poll failed and a free search fails still. */
  confirmRecovery(): Promise<void>;
}

export async function* follow(poll: Poll, sampler: Sampler): AsyncIterable<Page> {
  if (poll.stop.aborted) return;
  // Many polls of a sampled topic make no search, and must not pass for good ones while searches fail.
  if (poll.cursor.credit !== undefined) await sampler.confirmRecovery();
  const minutes = poll.cursor.rates ? undefined : yield* survey(poll, sampler);
  let look = 0;

  if (await canReadWhole(poll, sampler, minutes)) {
    const isTooMuch = minutes ? undefined : (range: IdRange) => exceedsBudget(range, sampler);
    if (yield* readWholeAndBackfill(poll, isTooMuch)) {
      yield* whileBudgetLasts(recountRough(poll, sampler));
      return;
    }
  } else if (poll.cursor.credit !== undefined) {
    look = await sizeLook(poll, sampler);
    const lastCount = getIdTime(poll.cursor.bound) + INDEXING_DELAY;
    if (!look && !isCountDue(lastCount, poll.clock(), sampler.share)) return;
  }

  const span = findUncounted(poll, sampler);
  if (span.from >= span.to || poll.stop.aborted) return;
  const answer = minutes ?? (await countUnlessRefused(poll, sampler, span));
  const means = { share: sampler.share, thrift: await measureThrift(poll, sampler) };
  if (isRefusal(answer)) {
    const unread = listUnread(poll.cursor, poll.ceiling).map(toTimes).at(-1) ?? span;
    yield* sampleUncounted(poll, { ...span, from: floorTo(SLOT, unread.from) }, means, answer);
    return;
  }

  // The ids' spacing may have made a short burst look like a flood.
  const wasFalseAlarm =
    !minutes && poll.cursor.credit === undefined && (await canReadWhole(poll, sampler, answer));
  if (wasFalseAlarm && (yield* readWholeAndBackfill(poll))) return;
  yield* sample(poll, answer, means, look);
}

/** Buys the past week's counts. They tell the topic's size and, at a first poll, its history. */
async function* survey(poll: Poll, sampler: Sampler): AsyncGenerator<Page, Minutes | undefined> {
  const week = { from: ceilTo(SLOT, getIdTime(sampler.horizon)), to: findCountEnd(poll) };
  const answer = await countUnlessRefused(poll, sampler, week);
  if (isRefusal(answer)) {
    poll.cursor = { ...poll.cursor, refusal: answer };
    return undefined;
  }

  const history = sampler.isFirstPoll ? [{ from: sampler.horizon, to: poll.cursor.bound }] : [];
  const volumes = toVolumes(answer, listSlots(history, week)).filter(({ volume }) => volume);
  const cursor = { ...poll.cursor, rates: measureRates(answer) };
  poll.observedTo = poll.ceiling;
  yield applyUpdate(poll, { cursor, gaps: [], volumes });
  return answer;
}

/** Replaces guessed volumes with counts, for a topic that is no longer sampled. */
async function* recountRough(poll: Poll, sampler: Sampler): AsyncIterable<Page> {
  const { refusal, ...cursor } = poll.cursor;
  if (refusal?.roughFrom === undefined || poll.stop.aborted) return;
  const answer = await countUnlessRefused(poll, sampler, findUncounted(poll, sampler));
  if (isRefusal(answer)) {
    yield applyUpdate(poll, { cursor: { ...cursor, refusal: answer }, gaps: [] });
    return;
  }
  const volumes = toVolumes(answer, listSlots(cursor.skipped ?? [], answer));
  yield applyUpdate(poll, { cursor, gaps: [], volumes });
}

async function canReadWhole(
  poll: Poll,
  { share, allowance }: Sampler,
  minutes?: Minutes,
): Promise<boolean> {
  const { rates, credit } = poll.cursor;
  if (!fits(rates, share)) return false;
  const unread = listUnread(poll.cursor, poll.ceiling);
  if (minutes)
    return sumPosts(listMinutesIn(minutes, unread)) <= (await allowance.loadAvailable('new'));
  if (credit === undefined) return true;

  // With room to spare, or it would pass to and fro at each poll.
  const expected = ((rates?.recent ?? 0) * sumTime(unread.map(toTimes))) / DAY;
  return 2 * (expected + PAGE_SIZE.min) <= (await allowance.loadAvailable('new'));
}

/** Returns false if the budget cannot buy all that is unread. */
async function* readWholeAndBackfill(
  poll: Poll,
  isTooMuch?: (range: IdRange) => Promise<boolean>,
): AsyncGenerator<Page, boolean> {
  const lastCountedSlot = idAt(floorTo(SLOT, getIdTime(poll.cursor.bound)));
  poll.cursor = { ...poll.cursor, credit: undefined };
  try {
    // That slot's count stops at the bound, so it would be too low unless the slot is read whole.
    yield* backfill(poll, 'new', lastCountedSlot);
    if (!(yield* readWhole(poll, isTooMuch))) return false;
  } catch (error) {
    if (isOutOfBudget(error)) return false;
    throw error;
  }
  yield* whileBudgetLasts(backfill(poll, 'backfill'));
  return true;
}

/** Judges the rest of a range by the posts that were read from its top. */
async function exceedsBudget(range: IdRange, { allowance }: Sampler): Promise<boolean> {
  const expected = ((toUnread(range).postsPerHour ?? 0) * sumTime([toTimes(range)])) / HOUR;
  return expected > PAGE_SIZE.max && expected > (await allowance.loadAvailable('new'));
}

/** How many posts the detectors would like to see, if they have judged the last sample and the budget allows. */
async function sizeLook({ cursor }: Poll, { loadSuspicion, allowance }: Sampler): Promise<number> {
  const suspicion = await loadSuspicion();
  if (suspicion?.through !== iso(getIdTime(cursor.bound))) return 0;
  return suspicion.posts < (await allowance.loadAvailable('look')) ? suspicion.posts : 0;
}

const findCountEnd = ({ ceiling }: Poll): number => floorTo(SECOND, getIdTime(ceiling));

/** From the start of a slot, so that a slot which was counted in part is counted again. */
function findUncounted(poll: Poll, { horizon }: Sampler): Times {
  const { bound, owed, refusal } = poll.cursor;
  const oldest = Math.min(getIdTime(owed.at(-1)?.from ?? bound), refusal?.roughFrom ?? Infinity);
  return {
    from: Math.max(floorTo(SLOT, oldest), ceilTo(SLOT, getIdTime(horizon))),
    to: findCountEnd(poll),
  };
}

async function countUnlessRefused(
  poll: Poll,
  { count }: Sampler,
  span: Times,
): Promise<Minutes | CountRefusal> {
  const { refusal } = poll.cursor;
  if (refusal && poll.clock() < refusal.retryAt) return refusal;
  const answer = await count(poll.query, span);
  return isRefusal(answer) ? { ...answer, roughFrom: refusal?.roughFrom } : answer;
}

/** So that an incident in the day's last minutes still gets its closer look. */
const KEPT_TO_MIDNIGHT = 0.08;

async function measureThrift({ clock }: Poll, { allowance, daily }: Sampler): Promise<number> {
  const dayLeft = 1 - (clock() % DAY) / DAY;
  return ((await allowance.loadAvailable('count')) - KEPT_TO_MIDNIGHT * daily) / (daily * dayLeft);
}
