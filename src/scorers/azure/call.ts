import type { LimitFunction } from 'p-limit';
import pRetry from 'p-retry';
import type { Unscored } from '../../domain/ports/scorer.ts';
import type { Problem } from '../../domain/problem.ts';
import type { Throttle, Throttled } from '../../util/throttle.ts';
import type { Clock } from '../../util/time.ts';
import { unscored } from '../unscored.ts';
import type { Attempt, Operation } from './client.ts';
import { type Document, PROBE, recordsIn } from './documents.ts';
import { allRejected, outage, rateLimited, unavailable } from './problems.ts';

/** What all the calls of one scorer share. */
export interface Shared {
  clock: Clock;
  inFlight: LimitFunction;
  throttle: Throttle;
}

/** The requests made for one list of texts: what they cost, and whether the service is worth asking further. */
export interface Call {
  /** Answers by id. A document has none if the service was at fault, and then there is a problem. */
  ask<T>(operation: Operation<T>, batches: Document[][]): Promise<Map<string, T | Unscored>>;
  billed(): number;
  problem(): Problem | undefined;
}

type Unthrottled<T> = Exclude<Attempt<T>, Throttled>;

const RETRIES = { retries: 2, minTimeout: 200, factor: 3, randomize: true };
/** With this many texts rejected one by one, and none accepted, it is not the texts. */
const MAX_REJECTED = 10;

const MISSING = unscored('limited', 'Text Analytics left this text out of its reply.');
const REJECTED = unscored('limited', 'Text Analytics rejected the request for this text.');
const BREAKS = unscored('limited', 'Text Analytics fails on this text.');

export function startCall({ clock, inFlight, throttle }: Shared): Call {
  const stop = new AbortController();
  const counts = { started: 0, answered: 0, rejected: 0, billed: 0 };
  /** The requests that got no answer, by their place in the order of sending. */
  const unanswered = new Set<number>();
  /** The ids of documents that were rejected when sent alone. */
  const rejected: string[] = [];
  /** The ids of documents that, sent alone, met a server error. */
  const suspects: string[] = [];
  let mishap: Problem | undefined;
  let fatal: Problem | undefined;

  function halt(problem: Problem): void {
    fatal ??= problem;
    stop.abort();
  }

  /** A cut connection here and there is weather. Three requests in a row are an outage. */
  function noteUnanswered(place: number, detail: string): void {
    unanswered.add(place);
    mishap = unavailable(detail);
    const threeFrom = (first: number) => [0, 1, 2].every((step) => unanswered.has(first + step));
    if ([place - 2, place - 1, place].some(threeFrom)) halt(outage(clock(), mishap));
  }

  function bill(documents: Document[]): void {
    for (const { text } of documents) counts.billed += recordsIn(text);
  }

  async function sendInTurn<T>(
    operation: Operation<T>,
    batch: Document[],
  ): Promise<Unthrottled<T> | undefined> {
    const attempt = await throttle<Unthrottled<T>>(() => operation(batch), stop.signal);
    if (attempt?.kind !== 'rate-limited') return attempt;
    return { kind: 'denied', problem: rateLimited(attempt.until) };
  }

  async function send<T>(
    operation: Operation<T>,
    batch: Document[],
    answers: Map<string, T | Unscored>,
  ) {
    if (stop.signal.aborted) return;
    const place = counts.started++;
    const attempt = await withRetries(() => sendInTurn(operation, batch));

    switch (attempt?.kind) {
      case 'answered': {
        const { answers: given, errors } = attempt.reply;
        counts.answered += 1;
        bill(batch.filter(({ id }) => given.has(id) || !errors.has(id)));
        for (const { id } of batch) answers.set(id, given.get(id) ?? errors.get(id) ?? MISSING);
        break;
      }
      case 'invalid':
        await isolate(operation, batch, answers);
        break;
      case 'lost':
        bill(batch);
        noteUnanswered(place, attempt.detail);
        break;
      case 'failed':
        noteUnanswered(place, attempt.detail);
        if (attempt.status === 500) await singleOut(operation, batch, answers);
        break;
      case 'denied':
        halt(attempt.problem);
    }
  }

  /** A rejected request is free, so halve it until the document at fault stands alone. */
  async function isolate<T>(
    operation: Operation<T>,
    batch: Document[],
    answers: Map<string, T | Unscored>,
  ) {
    if (batch.length > 1) {
      const middle = Math.ceil(batch.length / 2);
      await send(operation, batch.slice(0, middle), answers);
      await send(operation, batch.slice(middle), answers);
    } else if (++counts.rejected >= MAX_REJECTED && counts.answered === 0) {
      halt(allRejected(clock()));
    } else {
      rejected.push(...batch.map(({ id }) => id));
    }
  }

  /** One text can break a whole request, every time. Not by halves, which would look like an outage. */
  async function singleOut<T>(
    operation: Operation<T>,
    batch: Document[],
    answers: Map<string, T | Unscored>,
  ) {
    if (batch.length === 1) suspects.push(...batch.map(({ id }) => id));
    else for (const document of batch) await send(operation, [document], answers);
  }

  /** A text is blamed for a rejection only if the service accepts a request that has no text to mind. */
  async function acceptsProbe<T>(operation: Operation<T>): Promise<boolean> {
    const attempt = await withRetries(() => sendInTurn(operation, [PROBE]));
    if (attempt?.kind === 'invalid') halt(allRejected(clock()));
    if (attempt?.kind === 'denied') halt(attempt.problem);
    if (attempt?.kind === 'failed' || attempt?.kind === 'lost')
      mishap = unavailable(attempt.detail);
    return attempt?.kind === 'answered';
  }

  return {
    async ask<T>(operation: Operation<T>, batches: Document[][]) {
      const answers = new Map<string, T | Unscored>();
      await inFlight.map(batches, (batch) => send(operation, batch, answers));
      const textsAtFault =
        rejected.length > 0 && !fatal && (answers.size > 0 || (await acceptsProbe(operation)));
      for (const id of rejected.splice(0)) if (textsAtFault) answers.set(id, REJECTED);
      for (const id of suspects.splice(0))
        if (!fatal && counts.answered > 0) answers.set(id, BREAKS);
      return answers;
    },
    billed: () => counts.billed,
    problem: () => fatal ?? (mishap && counts.answered === 0 ? outage(clock(), mishap) : mishap),
  };
}

/** Tries again only what the service surely did not bill. */
function withRetries<T>(
  send: () => Promise<Unthrottled<T> | undefined>,
): Promise<Unthrottled<T> | undefined> {
  return pRetry(async (tries) => {
    const attempt = await send();
    if (attempt?.kind === 'failed' && tries <= RETRIES.retries) throw new Error(attempt.detail);
    return attempt;
  }, RETRIES);
}
