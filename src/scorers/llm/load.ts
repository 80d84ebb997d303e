// How much the server is given at once. A hosted model takes many requests side by side, and a laptop one.
import pLimit from 'p-limit';
import { createThrottle, type RateLimited, type Throttled } from '../../util/throttle.ts';
import { type Clock, MINUTE, SECOND } from '../../util/time.ts';
import type { Attempt } from './client.ts';
import { BYTES_PER_REQUEST, POSTS_PER_REQUEST } from './tokens.ts';

const MAX_IN_FLIGHT = 16;

/** As many requests are sent at once as the server answers in this time. */
const TARGET_TIME = 15 * SECOND;

/** Outlasts a rate limit by the minute. */
const MAX_PAUSE = 65 * SECOND;

/** How long a model is taken to be slow, after it last was. */
const SLOW_FOR = 10 * MINUTE;

export type Sent = Exclude<Attempt, Throttled> | RateLimited;

export class Load {
  /** The most that one request may hold. */
  readonly limits = { posts: POSTS_PER_REQUEST, bytes: BYTES_PER_REQUEST };

  // The first request goes alone, so that a wrong key or parameter is met once.
  readonly #inFlight = pLimit(1);
  readonly #throttle;
  #slowUntil = 0;

  constructor(
    private readonly clock: Clock,
    /** How long new posts wait for their scores. */
    readonly patienceMs: number,
  ) {
    this.#throttle = createThrottle(clock, MAX_PAUSE);
  }

  get isSlow(): boolean {
    return this.clock() < this.#slowUntil;
  }

  /** The limit may have fallen while a request waited for its turn. */
  allows(texts: readonly string[]): boolean {
    return texts.length <= this.limits.posts;
  }

  markSlow(): void {
    this.#slowUntil = this.clock() + SLOW_FOR;
  }

  /** Sends in its turn. If `stop` comes first, it gives up its place at once. */
  send(request: () => Promise<Attempt>, stop: AbortSignal): Promise<Sent> {
    if (stop.aborted) return Promise.resolve({ kind: 'stopped' });
    return new Promise((resolve, reject) => {
      const giveUp = (): void => resolve({ kind: 'stopped' });
      stop.addEventListener('abort', giveUp);
      this.#inFlight(async () => {
        stop.removeEventListener('abort', giveUp);
        const sent = await this.#throttle<Sent>(() => this.#time(request), stop);
        resolve(sent ?? { kind: 'stopped' });
      }).catch(reject);
    });
  }

  async #time(request: () => Promise<Attempt>): Promise<Attempt> {
    const sideBySide = this.#inFlight.activeCount;
    const start = performance.now();
    const attempt = await request();
    const elapsed = performance.now() - start;

    if (elapsed > this.patienceMs) this.markSlow();
    if (attempt.kind === 'labelled') {
      const fitting = Math.ceil((sideBySide * TARGET_TIME) / elapsed);
      this.#inFlight.concurrency = Math.min(fitting, MAX_IN_FLIGHT);
      if (elapsed < TARGET_TIME)
        this.limits.posts = Math.min(this.limits.posts + 1, POSTS_PER_REQUEST);
    } else if (['failed', 'timed-out', 'denied'].includes(attempt.kind)) {
      this.#inFlight.concurrency = 1;
    }
    return attempt;
  }
}
