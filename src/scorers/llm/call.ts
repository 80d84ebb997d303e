// The requests of one call to the scorer, which stop together once the service is at fault.
import { setMaxListeners } from 'node:events';
import type { Purse } from '../../domain/ports/budget.ts';
import type { Problem } from '../../domain/problem.ts';
import type { Clock } from '../../util/time.ts';
import type { Client } from './client.ts';
import type { BatchFault } from './faults.ts';
import type { Load, Sent } from './load.ts';
import { instructionsFiltered, rateLimited, unavailable, unusable } from './problems.ts';

/** If this fails too, no post was to blame. */
const CONTROL_POST = 'The new version is out today.';

export interface Service {
  client: Client;
  load: Load;
  clock: Clock;
}

export interface CallOptions {
  purse: Purse;
  /** No more requests are begun. */
  stop?: AbortSignal;
  /** Those in flight are abandoned too. */
  abandon?: AbortSignal;
}

export class Call {
  billed = 0;
  problem?: Problem;

  readonly #halt = new AbortController();
  readonly #stop: AbortSignal;
  /** A control request is part of the work in hand, so it outlasts `stop`. */
  readonly #stopControls: AbortSignal;
  readonly #controls = new Map<string, Promise<boolean>>();

  constructor(
    private readonly service: Service,
    private readonly options: CallOptions,
  ) {
    this.#stopControls = combine(this.#halt.signal, options.abandon);
    this.#stop = combine(this.#stopControls, options.stop);
    // Each waiting request listens.
    setMaxListeners(0, this.#stop, this.#stopControls);
  }

  get isStopped(): boolean {
    return this.#stop.aborted;
  }

  async ask(instructions: string, texts: readonly string[], stop = this.#stop): Promise<Sent> {
    const { client, load } = this.service;
    const purse = { book: (tokens: number) => this.#book(tokens) };
    const sent = await load.send(async () => {
      if (!load.allows(texts)) return { kind: 'too-many' };
      const attempt = await client({ instructions, texts, purse, signal: this.options.abandon });
      // Before the next request takes this one's place.
      if (attempt.kind === 'denied') this.halt(attempt.problem);
      return attempt;
    }, stop);
    if (sent.kind === 'rate-limited') this.halt(rateLimited(sent.until));
    return sent;
  }

  halt(problem: Problem): void {
    this.problem ??= problem;
    this.#halt.abort();
  }

  blameService(fault: BatchFault): void {
    this.halt(toServiceProblem(fault, this.service.clock()));
  }

  /** Whether the model labels a harmless post. If it fails to, the call is halted. */
  passesControl(instructions: string): Promise<boolean> {
    const control =
      this.#controls.get(instructions) ??
      this.#sendControl(instructions).finally(() => this.#controls.delete(instructions));
    this.#controls.set(instructions, control);
    return control;
  }

  async #sendControl(instructions: string): Promise<boolean> {
    const sent = await this.ask(instructions, [CONTROL_POST], this.#stopControls);
    if (sent.kind === 'labelled') {
      const [label] = sent.labels;
      if (typeof label === 'string') this.blameService({ kind: 'unusable', reason: label });
      return typeof label !== 'string';
    }
    if (isBatchFault(sent)) this.blameService(sent);
    return false;
  }

  async #book(tokens: number): ReturnType<Purse['book']> {
    const booking = await this.options.purse.book(tokens);
    if (!booking) return undefined;
    return {
      amount: booking.amount,
      settle: (used) => {
        this.billed += used;
        return booking.settle(used);
      },
    };
  }
}

const combine = (...signals: (AbortSignal | undefined)[]): AbortSignal =>
  AbortSignal.any(signals.filter((signal) => signal !== undefined));

export const isBatchFault = (sent: Sent): sent is BatchFault =>
  ['filtered', 'unusable', 'too-long', 'failed', 'timed-out'].includes(sent.kind);

function toServiceProblem(fault: BatchFault, now: number): Problem {
  if (fault.kind === 'filtered') return instructionsFiltered(now);
  return 'reason' in fault ? unusable(now, fault.reason) : unavailable(now, fault.detail);
}
