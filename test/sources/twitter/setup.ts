import { onTestFinished } from 'vitest';
import type { Page } from '../../../src/domain/ports/source.ts';
import { type Problem, ProblemError } from '../../../src/domain/problem.ts';
import type { TwitterFeed } from '../../../src/settings/types.ts';
import type { Allowance } from '../../../src/sources/twitter/allowance.ts';
import { twitterSource } from '../../../src/sources/twitter/source.ts';
import { MINUTE } from '../../../src/util/time.ts';
import { startX, X_BEARER, type XOptions } from '../../support/x-server.ts';

export const START = Date.parse('2026-03-10T12:00:00Z');

/** A source, the loopback X behind it, and as much of the pipeline as it takes to poll. */
export async function setup(
  options: XOptions & { feed?: Partial<TwitterFeed>; timeoutMs?: number } = {},
) {
  // `skew` is how far X's clock is ahead of ours.
  const time = { now: START, skew: 0 };
  const x = await startX({ clock: () => time.now + time.skew, ...options });
  onTestFinished(x.close);

  const budget = { left: Infinity, reserved: [] as { owed: boolean; used?: number }[] };
  const allowance: Allowance = {
    async reserve({ least, most, purpose }) {
      if (budget.left < least)
        throw new ProblemError({
          code: 'budget',
          kind: 'budget',
          message: '',
          cure: '',
          deferred: true,
        });
      const entry: (typeof budget.reserved)[number] = { owed: purpose === 'owed' };
      budget.reserved.push(entry);
      const settle = async (used: number) => {
        entry.used = used;
        budget.left -= used;
      };
      return { amount: Math.min(most, budget.left), settle };
    },
  };

  const api = { url: x.url, credentials: X_BEARER };
  const defaults = {
    source: 'twitter',
    topic: 'azure',
    query: '#Azure',
    language: 'en',
    lookbackHours: 24,
  } as const;
  const feed: TwitterFeed = { ...defaults, api, ...options.feed };
  const deps = { allowance, clock: () => time.now, timeoutMs: options.timeoutMs };
  const source = twitterSource(feed, deps);
  const saved: { cursor?: unknown } = {};

  /** Polls once, saving each page's cursor. With `stopAfter`, asks the source to stop after that many pages. */
  async function poll(stopAfter = Infinity) {
    const pages: Page[] = [];
    const stop = new AbortController();
    let problem: Problem | undefined;
    try {
      for await (const page of source.read(saved.cursor, stop.signal)) {
        saved.cursor = JSON.parse(JSON.stringify(page.cursor));
        if (pages.push(page) >= stopAfter) stop.abort();
      }
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      problem = error.problem;
    }
    const posts = pages.flatMap((page) => page.posts);
    const gaps = pages.flatMap((page) => page.gaps ?? []);
    return {
      pages,
      posts,
      ids: posts.map((post) => post.id),
      gaps,
      owed: pages.at(-1)?.owed,
      problem,
    };
  }

  /** Adds matching posts, the newest of them two minutes old, and returns their ids, newest first. */
  const addPosts = (count: number, every = MINUTE) =>
    Array.from({ length: count }, (_, i) =>
      x.add({ text: `#Azure ${i}`, at: time.now - 2 * MINUTE - i * every }),
    );

  return { x, time, budget, feed, deps, saved, poll, addPosts };
}
