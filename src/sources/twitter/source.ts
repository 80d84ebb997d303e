import type { Suspicion } from '../../domain/alert.ts';
import type { Page, Source, TopicSize } from '../../domain/ports/source.ts';
import type { Problem } from '../../domain/problem.ts';
import { SLOT } from '../../domain/rollup.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { DAY, floorTo, HOUR } from '../../util/time.ts';
import type { Allowance } from './allowance.ts';
import { createPageBuyer } from './buyer.ts';
import { type ClientOptions, searchOnce } from './client.ts';
import { expire, type SearchCursor } from './cursor.ts';
import { horizonAt } from './horizon.ts';
import { idAt, maxId, minId } from './ids.ts';
import { applyUpdate, INDEXING_DELAY, type Poll } from './poll.ts';
import { fullQuery } from './query.ts';
import { reviewQuery } from './query-review.ts';
import { readWhole } from './read-whole.ts';
import { createCounter, isRefusal } from './sampling/counter.ts';
import { follow } from './sampling/follow.ts';
import { measureRates } from './sampling/minutes.ts';
import { MIN_SHARE } from './sampling/plan.ts';
import { backfill, whileBudgetLasts } from './sampling/read-skipped.ts';
import { describeSize } from './sampling/size.ts';
import { parseCursor } from './saved-cursor.ts';
import type { TwitterSubscription } from './settings.ts';

export interface TwitterDeps extends ClientOptions {
  allowance: Allowance;
  retentionDays?: number;
  /** Without one, every post is read, and the topic's size is not told. */
  budget?: { daily: number; loadShare(): Promise<number> };
  loadSuspicion?(): Promise<Suspicion | undefined>;
  /** What stopped the topic's last poll. */
  loadProblem?(): Promise<Problem | undefined>;
}

/** A topic's posts from X's recent search: all of them if the budget allows, and else their counts and a sample. */
export function twitterSource(subscription: TwitterSubscription, deps: TwitterDeps): Source {
  const { topic, api, sampling } = subscription;
  const {
    clock,
    allowance,
    budget,
    retentionDays = Infinity,
    loadSuspicion = async () => undefined,
  } = deps;
  const buy = createPageBuyer(api, deps);
  const count = createCounter(api, deps);
  const canSample = (share = 0): boolean => sampling === 'auto' && share >= MIN_SHARE;

  async function* read(saved: unknown, stop: AbortSignal): AsyncIterable<Page> {
    const now = clock();
    const isFirstPoll = saved === undefined;
    const lookbackHours = Math.min(subscription.lookbackHours, 24 * retentionDays);
    const cursor = isFirstPoll ? createFirstCursor(now, lookbackHours) : parseCursor(saved);
    const share = await budget?.loadShare();
    const poll: Poll = {
      topic,
      query: fullQuery(subscription),
      cursor,
      newFrom: cursor.bound,
      observedTo: cursor.bound,
      // If the clock has gone back, nothing is new until it passes the bound again.
      ceiling: maxId(idAt(now - INDEXING_DELAY), cursor.bound),
      stop,
      clock,
      buy,
      describeSize: (reached) =>
        share === undefined ? undefined : describeSize(reached, share, canSample(share)),
    };

    // A post that would not be kept is not worth buying.
    const kept = idAt(Math.max(0, now - retentionDays * DAY));
    const horizon = maxId(kept, horizonAt(now));
    const aged = expire(
      cursor,
      horizon,
      horizon === kept ? 'It passed RETENTION_DAYS unread.' : undefined,
    );
    poll.cursor = aged.cursor;
    if (aged.gaps.length > 0) yield applyUpdate(poll, aged);

    if (budget && share && canSample(share)) {
      yield* follow(poll, {
        allowance,
        count,
        daily: budget.daily,
        share,
        horizon,
        isFirstPoll,
        loadSuspicion,
        confirmRecovery,
      });
      return;
    }
    yield* readWhole(poll);
    yield* whileBudgetLasts(backfill(poll, 'owed'));
  }

  async function confirmRecovery(): Promise<void> {
    const problem = await deps.loadProblem?.();
    if (problem && !problem.deferred) await searchOnce(subscription, deps);
  }

  async function check(): Promise<string | undefined> {
    await searchOnce(subscription, deps);
    return reviewQuery(subscription);
  }

  async function measure(): Promise<TopicSize | undefined> {
    const share = await budget?.loadShare();
    if (!share || !canSample(share)) return undefined;
    const to = floorTo(SLOT, clock() - INDEXING_DELAY);
    const answer = await count(fullQuery(subscription), { from: to - DAY, to });
    return isRefusal(answer)
      ? undefined
      : describeSize({ rates: measureRates(answer) }, share, true);
  }

  const account = fingerprint(api.url, ...Object.values(api.credentials));
  return { name: 'twitter', topic, account, read, check, measure };
}

function createFirstCursor(now: number, lookbackHours: number): SearchCursor {
  const start = maxId(idAt(now - lookbackHours * HOUR), horizonAt(now));
  // With no lookback there must still be something to ask for, or no cursor would ever be saved.
  return { bound: minId(start, idAt(now - INDEXING_DELAY - 1)), owed: [] };
}
